using System.Globalization;
using NodeSdk.Nodes.Data;

namespace NodeSdk.Nodes.Sql;

/// <summary>Converts between JSON values and those of ADO.NET.</summary>
internal static class DbValues
{
    public static object ToDbValue(NodeValue value) =>
        value.Kind switch
        {
            NodeValueKind.Null => DBNull.Value,
            NodeValueKind.Boolean => value.GetBool(),
            NodeValueKind.Number when value.TryGetDecimal(out decimal number) && IsInt64(number) => (long)number,
            NodeValueKind.Number when value.TryGetDecimal(out decimal number) => number,
            NodeValueKind.Number => value.GetDouble(),
            _ => value.AsText(),
        };

    public static NodeValue ToNodeValue(object? value) =>
        value switch
        {
            null or DBNull => NodeValue.Null,
            bool flag => flag,
            string text => text,
            byte[] bytes => Convert.ToBase64String(bytes),
            double number when double.IsFinite(number) => number,
            float number when float.IsFinite(number) => NodeValue.Parse(number.ToString("R", CultureInfo.InvariantCulture)),
            decimal or long or int or short or byte or sbyte or ulong or uint or ushort => Convert.ToDecimal(
                value,
                CultureInfo.InvariantCulture
            ),
            DateTime or DateTimeOffset => ((IFormattable)value).ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", CultureInfo.InvariantCulture),
            DateOnly or TimeOnly => ((IFormattable)value).ToString("O", CultureInfo.InvariantCulture),
            Array items => NodeValue.CreateArray(items.Cast<object?>().Select(ToNodeValue)),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture),
        };

    private static bool IsInt64(decimal number) => number.Scale == 0 && number is >= long.MinValue and <= long.MaxValue;
}
