using System.Xml.Linq;
using NodeSdk;

namespace Benchmarks;

/// <summary>Draws the medians in one of BenchmarkDotNet's JSON reports as points on a logarithmic scale.</summary>
internal static class Chart
{
    private const int LeftMargin = 150;
    private const int TopMargin = 44;
    private const int RowHeight = 28;
    private const int DecadeWidth = 90;

    /// <summary>The scale starts at ten to this power of nanoseconds.</summary>
    private const int LowestPower = 2;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";
    private static readonly string[] Ticks = ["100 ns", "1 µs", "10 µs", "100 µs", "1 ms", "10 ms", "100 ms"];

    public static int Draw(string report, string path)
    {
        NodeValue[] results = [.. NodeValue.Parse(File.ReadAllBytes(report))["Benchmarks"].GetArray()];
        int width = LeftMargin + (DecadeWidth * Ticks.Length);
        int bottom = TopMargin + (RowHeight * results.Length);

        XElement svg = Element(
            "svg",
            ("viewBox", $"0 0 {width} {bottom + 28}"),
            ("width", width),
            ("font-family", "sans-serif"),
            ("font-size", 13)
        );
        svg.Add(Element("rect", ("width", "100%"), ("height", "100%"), ("fill", "white")));
        svg.Add(Text(12, 24, "start", $"{results[0]["Type"].GetString()}: median time of one run, on a logarithmic scale"));
        for (int i = 0; i < Ticks.Length; i++)
        {
            int x = LeftMargin + (i * DecadeWidth);
            svg.Add(Element("path", ("d", $"M{x} {TopMargin}V{bottom}"), ("stroke", "#ddd")));
            svg.Add(Text(x, bottom + 18, "middle", Ticks[i]));
        }

        for (int i = 0; i < results.Length; i++)
        {
            int y = TopMargin + (RowHeight * i) + (RowHeight / 2);
            AddPoint(svg, results[i]["Method"].GetString(), results[i]["Statistics"]["Median"].GetDouble(), y);
        }

        svg.Save(path);
        return 0;
    }

    private static void AddPoint(XElement svg, string name, double nanoseconds, int y)
    {
        int x = LeftMargin + (int)((Math.Log10(nanoseconds) - LowestPower) * DecadeWidth);
        string color = name is "Generated" or "NodeSdkRunner" ? "#2563eb" : "#6b7280";
        svg.Add(Text(LeftMargin - 16, y + 4, "end", name));
        svg.Add(Element("circle", ("cx", x), ("cy", y), ("r", 6), ("fill", color)));
        svg.Add(Text(x + 12, y + 4, "start", FormatTime(nanoseconds)));
    }

    private static string FormatTime(double nanoseconds) =>
        nanoseconds switch
        {
            < 1e4 => FormattableString.Invariant($"{nanoseconds:0} ns"),
            < 1e7 => FormattableString.Invariant($"{nanoseconds / 1e3:0} µs"),
            _ => FormattableString.Invariant($"{nanoseconds / 1e6:0} ms"),
        };

    private static XElement Text(int x, int y, string anchor, string text)
    {
        XElement element = Element("text", ("x", x), ("y", y), ("text-anchor", anchor));
        element.Add(text);
        return element;
    }

    private static XElement Element(string name, params (string Name, object Value)[] attributes) =>
        new(Svg + name, attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value)));
}
