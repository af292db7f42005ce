using System.Xml.Linq;
using NodeSdk;

namespace Benchmarks;

/// <summary>Draws the medians in one of BenchmarkDotNet's JSON reports as points on a logarithmic scale.</summary>
internal static class Chart
{
    private const int Left = 150,
        Top = 44,
        Row = 28,
        Decade = 90,
        LowestPower = 2;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";
    private static readonly string[] Ticks = ["100 ns", "1 µs", "10 µs", "100 µs", "1 ms", "10 ms", "100 ms"];

    public static int Draw(string report, string path)
    {
        NodeValue[] results = [.. NodeValue.Parse(File.ReadAllBytes(report))["Benchmarks"].GetArray()];
        (int width, int bottom) = (Left + (Decade * Ticks.Length), Top + (Row * results.Length));
        Element("svg", ("viewBox", $"0 0 {width} {bottom + 28}"), ("width", width), ("font-family", "sans-serif"), ("font-size", 13))
            .With(
                Element("rect", ("width", "100%"), ("height", "100%"), ("fill", "white")),
                Text(12, 24, "start", $"{results[0]["Type"].GetString()}: median time of one run, on a logarithmic scale"),
                Ticks.Select(
                    (tick, i) =>
                        new[]
                        {
                            Element("path", ("d", $"M{Left + (i * Decade)} {Top}V{bottom}"), ("stroke", "#ddd")),
                            Text(Left + (i * Decade), bottom + 18, "middle", tick),
                        }
                ),
                results.Select(
                    (result, i) =>
                        Point(result["Method"].GetString(), result["Statistics"]["Median"].GetDouble(), Top + (Row * i) + (Row / 2))
                )
            )
            .Save(path);
        return 0;
    }

    private static XElement[] Point(string name, double nanoseconds, int y)
    {
        int x = Left + (int)((Math.Log10(nanoseconds) - LowestPower) * Decade);
        FormattableString time =
            nanoseconds < 1e4 ? $"{nanoseconds:0} ns"
            : nanoseconds < 1e7 ? $"{nanoseconds / 1e3:0} µs"
            : (FormattableString)$"{nanoseconds / 1e6:0} ms";
        return
        [
            Text(Left - 16, y + 4, "end", name),
            Element("circle", ("cx", x), ("cy", y), ("r", 6), ("fill", name is "Generated" or "NodeSdkRunner" ? "#2563eb" : "#6b7280")),
            Text(x + 12, y + 4, "start", FormattableString.Invariant(time)),
        ];
    }

    private static XElement Text(int x, int y, string anchor, string text) =>
        Element("text", ("x", x), ("y", y), ("text-anchor", anchor)).With(text);

    private static XElement Element(string name, params (string Name, object Value)[] attributes) =>
        new(Svg + name, attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value)));

    private static XElement With(this XElement element, params object[] content)
    {
        element.Add(content);
        return element;
    }
}
