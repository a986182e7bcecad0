using System.Text;

namespace Idem.Engine.Expressions.Functions;

/// <summary>
/// Rewrites an XPath pattern for .NET, where the two differ: <c>$</c> and <c>.</c> at line ends, the name escapes,
/// free spacing, and characters beyond U+FFFF, which are one character to XPath and two to .NET.
/// What only .NET knows, such as <c>\b</c> and <c>(?i)</c>, passes through, since users of other stores write it.
/// </summary>
internal sealed class RegexTranslator(string pattern, bool dotMatchesAll, bool multiline, bool freeSpacing)
{
    private const int MaxLength = 1_000_000;
    private const string Surrogates = @"\uD800-\uDFFF";
    private const string Pair = @"[\uD800-\uDBFF][\uDC00-\uDFFF]";
    private const string Nothing = @"[^\u0000-\uFFFF]";
    private const string NameStart = @"\p{L}_:";
    private const string NamePart = @"\p{L}\p{Nd}\p{M}_:.\u00B7\-";

    private readonly StringBuilder _result = new();
    private int _at;
    private int _depth;

    /// <exception cref="ArgumentException">The pattern is not valid.</exception>
    public string Translate()
    {
        if (pattern.Length > MaxLength)
            throw new LimitExceededException($"A regular expression is longer than {MaxLength} characters.");

        while (_at < pattern.Length)
        {
            char next = pattern[_at++];
            Nest(next == '(' ? 1 : next == ')' ? -1 : 0);
            _result.Append(next switch
            {
                ' ' or '\t' or '\r' or '\n' when freeSpacing => "",
                '.' => AnyBut(dotMatchesAll ? "" : @"\n\r"),
                '$' when !multiline => @"\z",
                '\\' => Escape(),
                '[' => Class(),
                _ when char.IsSurrogatePair(pattern, _at - 1) => $"(?:{next}{pattern[_at++]})",
                _ => next.ToString(),
            });
        }

        return _result.ToString();
    }

    private static string AnyBut(string members) => $"(?:[^{members}{Surrogates}]|{Pair})";

    /// <summary>The code points from one pair to another, as alternatives by their first halves.</summary>
    private static string PairRange(ReadOnlySpan<char> from, ReadOnlySpan<char> to)
    {
        if (from[0] >= to[0])
            return from[0] == to[0] ? $"{from[0]}[{from[1]}-{to[1]}]" : throw new ArgumentException("A range is in reverse order.");

        string between = to[0] - from[0] > 1 ? $@"|[{(char)(from[0] + 1)}-{(char)(to[0] - 1)}][\uDC00-\uDFFF]" : "";
        return $@"{from[0]}[{from[1]}-\uDFFF]{between}|{to[0]}[\uDC00-{to[1]}]";
    }

    private void Nest(int change)
    {
        if ((_depth += change) > GraphLimits.MaxNesting)
            throw new LimitExceededException($"A regular expression nests more than {GraphLimits.MaxNesting} deep.");
    }

    private char Next() => _at < pattern.Length ? pattern[_at++] : throw new ArgumentException("The pattern ends too soon.");

    private bool IsPairAt(int index) => index < pattern.Length && char.IsSurrogatePair(pattern, index);

    private string Escape() => Next() switch
    {
        'i' => $"[{NameStart}]",
        'c' => $"[{NamePart}]",
        'I' => AnyBut(NameStart),
        'C' => AnyBut(NamePart),
        's' => @"[ \t\r\n]",
        'S' => AnyBut(@" \t\r\n"),
        'D' => AnyBut(@"\d"),
        'W' => AnyBut(@"\w"),
        'P' => AnyBut(@"\p" + Category()),
        var other => $@"\{other}",
    };

    /// <summary>The name in braces after <c>\p</c> or <c>\P</c>.</summary>
    private string Category()
    {
        int start = _at;
        while (Next() != '}')
        {
        }

        return pattern[start.._at];
    }

    /// <summary>A class, after its opening bracket. Members beyond U+FFFF become alternatives beside it.</summary>
    private string Class()
    {
        bool negated = pattern.AsSpan(_at).StartsWith('^');
        _at += negated ? 1 : 0;
        var (members, pairs, subtracted) = (new StringBuilder(), new List<string>(), "");
        bool hasComplement = false;
        for (char next; (next = Next()) != ']';)
        {
            hasComplement |= next == '\\' && pattern.AsSpan(_at) is ['S' or 'D' or 'W' or 'P', ..];
            if (next == '-' && pattern.AsSpan(_at).StartsWith('['))
                subtracted = Subtraction();
            else if (IsPairAt(_at - 1))
                pairs.Add(PairMember());
            else if (next == '-' && members.Length > 0 && IsPairAt(_at))
                pairs.Add(RangeIntoPairs(members));
            else
                members.Append(next == '\\' ? MemberEscape() : next == '^' ? @"\^" : next);
        }

        string listed = pairs.Count == 0 ? Nothing : string.Join('|', pairs);
        if (negated)
        {
            string otherPairs = hasComplement ? Nothing : pairs.Count == 0 ? Pair : $"(?!{listed}){Pair}";
            return $"(?:[^{Surrogates}{members}{subtracted}]|{otherPairs})";
        }

        // A complement, such as \S, holds the halves of pairs, which must not match alone.
        if (hasComplement && subtracted.Length == 0)
            return $"(?:[{members}-[{Surrogates}]]|{Pair})";
        if (pairs.Count == 0)
            return $"[{members}{subtracted}]";
        return members.Length == 0 ? $"(?:{listed})" : $"(?:[{members}{subtracted}]|{listed})";
    }

    private string MemberEscape() => Next() switch
    {
        'i' => NameStart,
        'c' => NamePart,
        's' => @"\t\r\n ",
        var other => $@"\{other}",
    };

    /// <summary>The class that is taken away, as in <c>[a-z-[aeiou]]</c>, which .NET writes the same way.</summary>
    private string Subtraction()
    {
        var (start, outside) = (_at - 1, _depth);
        do
        {
            char next = Next();
            Nest(next == '[' ? 1 : next == ']' ? -1 : 0);
            if (next == '\\')
                Next();
        }
        while (_depth > outside);
        return pattern[start.._at];
    }

    private string PairMember()
    {
        var first = pattern.AsSpan(_at++ - 1, 2);
        if (!pattern.AsSpan(_at).StartsWith('-') || !IsPairAt(_at + 1))
            return first.ToString();

        _at += 3;
        return PairRange(first, pattern.AsSpan(_at - 2, 2));
    }

    /// <summary>A range that begins below U+FFFF and ends beyond it.</summary>
    private string RangeIntoPairs(StringBuilder members)
    {
        members.Append(members[^1] < '\uD800' ? @"-\uD7FF\uE000-\uFFFF" : @"-\uFFFF");
        _at += 2;
        return PairRange(char.ConvertFromUtf32(0x10000), pattern.AsSpan(_at - 2, 2));
    }
}
