using static System.FormattableString;

namespace Idem.Cli.Output;

/// <summary>Numbers for people to read, the same in every culture.</summary>
internal static class Figures
{
    public static string Count(Int128 count) => Invariant($"{count:N0}");

    public static string Bytes(long bytes) => Invariant($"{bytes / 1e6:N1} MB");

    public static string Seconds(TimeSpan time) => Invariant($"{time.TotalSeconds:N3} s");
}
