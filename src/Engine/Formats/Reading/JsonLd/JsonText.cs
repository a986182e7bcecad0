using System.Globalization;
using System.Text;
using System.Text.Json;

namespace Idem.Engine.Formats.Reading.JsonLd;

/// <summary>The lexical forms that JSON-LD gives to numbers, and to JSON kept as a literal (RFC 8785).</summary>
internal static class JsonText
{
    public static double NumberOf(JsonElement number) => double.Parse(number.GetRawText(), CultureInfo.InvariantCulture);

    public static bool IsInteger(JsonElement number) => NumberOf(number) is var value && double.IsInteger(value) && Math.Abs(value) < 1e21;

    /// <summary>Digits are kept as they are written, since a double would round those past the 53rd bit.</summary>
    public static string Integer(JsonElement number) =>
        number.GetRawText() is var text && text != "-0" && !text.AsSpan().ContainsAny(".eE") ? text : Shortest(NumberOf(number));

    public static string Double(double value)
    {
        if (double.IsInfinity(value))
            return value < 0 ? "-INF" : "INF";

        var (digits, exponent) = Decompose(value);
        return FormattableString.Invariant($"{(value < 0 ? "-" : "")}{digits[0]}.{(digits.Length > 1 ? digits[1..] : "0")}E{exponent}");
    }

    public static string Canonical(JsonElement value) => Append(new StringBuilder(), value).ToString();

    private static StringBuilder Append(StringBuilder text, JsonElement value)
    {
        switch (value.ValueKind)
        {
            case JsonValueKind.Object:
                text.Append('{');
                foreach (var (index, entry) in value.EnumerateObject().OrderBy(entry => entry.Name, StringComparer.Ordinal).Index())
                    Append(AppendString(text.Append(index == 0 ? "" : ","), entry.Name).Append(':'), entry.Value);
                return text.Append('}');
            case JsonValueKind.Array:
                text.Append('[');
                foreach (var (index, item) in value.EnumerateArray().Index())
                    Append(text.Append(index == 0 ? "" : ","), item);
                return text.Append(']');
            case JsonValueKind.String:
                return AppendString(text, value.GetString()!);
            case JsonValueKind.Number when double.IsFinite(NumberOf(value)):
                return text.Append(Shortest(NumberOf(value)));
            default:
                return text.Append(value.GetRawText());
        }
    }

    private static StringBuilder AppendString(StringBuilder text, string value)
    {
        text.Append('"');
        foreach (char unit in value)
        {
            _ = "\"\\\b\f\n\r\t".IndexOf(unit, StringComparison.Ordinal) is >= 0 and var form ? text.Append('\\').Append("\"\\bfnrt"[form])
                : unit < ' ' ? text.Append(CultureInfo.InvariantCulture, $"\\u{(int)unit:x4}")
                : text.Append(unit);
        }

        return text.Append('"');
    }

    /// <summary>A number as JavaScript prints it.</summary>
    private static string Shortest(double value)
    {
        var (digits, exponent) = Decompose(value);
        return (value < 0 ? "-" : "") + exponent switch
        {
            >= 21 or < -6 => $"{digits.Insert(1, ".").TrimEnd('.')}e{exponent.ToString("+0;-0", CultureInfo.InvariantCulture)}",
            < 0 => $"0.{new string('0', -exponent - 1)}{digits}",
            _ => digits.PadRight(exponent + 1, '0').Insert(exponent + 1, ".").TrimEnd('.'),
        };
    }

    /// <summary>The fewest digits that identify a number, and the power of ten of the first.</summary>
    private static (string Digits, int Exponent) Decompose(double value)
    {
        if (value == 0)
            return ("0", 0);

        string[] parts = Math.Abs(value).ToString("R", CultureInfo.InvariantCulture).Split('E');
        string digits = parts[0].Replace(".", "", StringComparison.Ordinal);
        int exponent = parts[0].Split('.')[0].Length - 1 - (digits.Length - digits.TrimStart('0').Length);
        return (digits.Trim('0'), exponent + (parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0));
    }
}
