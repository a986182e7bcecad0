using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace Idem.Tests.Support;

/// <summary>
/// Damages good input at random, and checks that a parser either accepts it or throws a <see cref="SyntaxException"/> with a place.
/// A run is quick and always the same. Set <c>IDEM_FUZZ_SECONDS</c> to have each go on for that long with a fresh seed.
/// </summary>
public static class Mutations
{
    private static readonly byte[][] Fragments =
    [
        .. ("< > \" ' \"\"\" ''' \\ \\u \\U0010FFFF \\uD800 ( ) [ ] { } . , ; : _: ^^ @ @en- # ? $ % - + * / | ! = && || :- "
            + "e E 0 1. .5 1e a é 😀 \0 \r \n \t \uFEFF & &#0; </ /> null 99999999999999999999")
            .Split(' ').Append(" ").Select(Encoding.UTF8.GetBytes),
        [0xFF], [0xC3], [0xED, 0xA0, 0x80],
    ];

    /// <summary>For parsers of strings. Bytes that are not UTF-8 become U+FFFD.</summary>
    public static void Run(IEnumerable<string> samples, Action<string> parse, int quickRuns = 3000) =>
        RunOnBytes(samples, bytes => parse(Encoding.UTF8.GetString(bytes)), quickRuns);

    public static void RunOnBytes(IEnumerable<string> samples, Action<byte[]> parse, int quickRuns = 3000)
    {
        byte[][] originals = [.. samples.Select(Encoding.UTF8.GetBytes)];
        Array.ForEach(originals, parse);

        double seconds = double.Parse(Environment.GetEnvironmentVariable("IDEM_FUZZ_SECONDS") ?? "0", CultureInfo.InvariantCulture);
        int seed = seconds > 0 ? Random.Shared.Next() : 1;
        var random = new Random(seed);
        var clock = Stopwatch.StartNew();
        int run = 0;
        for (; run < quickRuns || clock.Elapsed.TotalSeconds < seconds; run++)
        {
            byte[] input = Mutate(originals, random);
            try
            {
                parse(input);
            }
            catch (SyntaxException error) when (error is { Line: > 0, Column: > 0, Reason.Length: > 0 })
            {
                // The one way in which a parser may refuse.
            }
            catch (Exception other)
            {
                string shown = $"{Encoding.UTF8.GetString(input)}\nIn base64: {Convert.ToBase64String(input)}";
                throw new InvalidOperationException($"Run {run} of seed {seed} threw {other.GetType().Name} on:\n{shown}", other);
            }
        }

        if (seconds > 0)
            Console.WriteLine($"{run} mutations of seed {seed} were accepted or refused as syntax.");
    }

    private static byte[] Mutate(byte[][] originals, Random random)
    {
        byte[] text = originals[random.Next(originals.Length)];
        for (int edits = 1 + random.Next(1 + random.Next(5)); edits > 0; edits--)
        {
            int start = random.Next(text.Length + 1);
            int end = Math.Min(text.Length, start + random.Next(1 + random.Next(20)));
            text = random.Next(12) switch
            {
                0 => text[..start],
                1 or 2 => [.. text[..start], .. text[end..]],
                3 => [.. text[..end], .. text[start..]],
                4 => [.. text[..start], (byte)random.Next(256), .. text[end..]],
                5 or 6 => [.. text[..start], .. Piece(originals[random.Next(originals.Length)], random), .. text[end..]],
                7 => SwapWords(text, originals[random.Next(originals.Length)], random),
                8 => [.. text[..start], .. Fragments[random.Next(Fragments.Length)], .. text[end..]],
                9 => [.. text[..start], .. Fragments[random.Next(Fragments.Length)], .. text[start..]],
                _ => SwapWords(text, text, random),
            };
        }

        return text;
    }

    private static byte[] Piece(byte[] text, Random random)
    {
        int start = random.Next(text.Length + 1);
        return text[start..Math.Min(text.Length, start + random.Next(40))];
    }

    /// <summary>Whole words get past the lexer, and so reach further into the grammar.</summary>
    private static byte[] SwapWords(byte[] text, byte[] donor, Random random)
    {
        var (old, replacement) = (WordAt(text, random.Next(text.Length + 1)), WordAt(donor, random.Next(donor.Length + 1)));
        return [.. text[..old.Start], .. donor[replacement], .. text[old.End..]];

        static Range WordAt(ReadOnlySpan<byte> text, int at) =>
            (text[..at].LastIndexOfAny(" \n"u8) + 1)..(text[at..].IndexOfAny(" \n"u8) is >= 0 and var end ? at + end : text.Length);
    }
}
