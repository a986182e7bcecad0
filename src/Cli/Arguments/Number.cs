using System.CommandLine;
using System.Globalization;

namespace Idem.Cli.Arguments;

/// <summary>An option that takes a number greater than zero, written the same way in every culture.</summary>
internal sealed class Number : Option<string?>
{
    // What a timer can wait for.
    private const double MostSeconds = 2_000_000;

    public Number(string name, string unit, string description)
        : base(name)
    {
        HelpName = unit;
        Description = description;
    }

    public static int ToCount(string text, string option, int most = int.MaxValue) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int count) && count > 0 && count <= most
            ? count
            : throw new UsageException($"{option} takes a whole number from 1 to {most}, not '{text}'.");

    public static TimeSpan ToSeconds(string text, string option) =>
        double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double seconds)
            && seconds is >= 0.001 and <= MostSeconds
            ? TimeSpan.FromSeconds(seconds)
            : throw new UsageException($"{option} takes seconds from 0.001 to {MostSeconds}, such as 2.5, not '{text}'.");

    public int? ReadCount(ParseResult given, int most = int.MaxValue) =>
        given.GetValue(this) is { } text ? ToCount(text, Name, most) : null;

    public TimeSpan? ReadSeconds(ParseResult given) => given.GetValue(this) is { } text ? ToSeconds(text, Name) : null;
}
