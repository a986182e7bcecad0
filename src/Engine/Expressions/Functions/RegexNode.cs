using System.Buffers;
using System.Collections.Concurrent;
using System.Text;
using System.Text.RegularExpressions;

namespace Idem.Engine.Expressions.Functions;

/// <summary>REGEX and REPLACE. A pattern that is not valid is an error value; one that takes too long fails the query.</summary>
internal sealed class RegexNode(bool replaces, CompiledExpr[] arguments, GraphLimits limits) : VariadicNode(arguments)
{
    private const int MostPatterns = 256;

    private static readonly SearchValues<char> Metacharacters = SearchValues.Create(@"\.?*+{}()[]|^$");

    private readonly ConcurrentDictionary<(string Pattern, string Flags), XPathRegex?> _patterns = new(concurrencyLevel: 1, capacity: 1);
    private XPathRegex? _latest;

    public static CompiledExpr Create(Builtin function, CompiledExpr[] arguments, GraphLimits limits)
    {
        // Most patterns are plain text, which needs no regular expression.
        if (function == Builtin.Regex && arguments is [var text, ConstantNode constant] && constant.Term.AsSimple()?.Value is { } pattern)
        {
            var (test, plain) = pattern switch
            {
                ['^', .. var rest] => (Builtin.StrStarts, rest),
                [.. var rest, '$'] => (Builtin.StrEnds, rest),
                _ => (Builtin.Contains, pattern),
            };
            if (!plain.AsSpan().ContainsAny(Metacharacters))
                return BuiltinNodes.Create(test, [text, new ConstantNode(new Literal(plain))], limits);
        }

        return new RegexNode(function == Builtin.Replace, arguments, limits);
    }

    protected override Term? Apply(ReadOnlySpan<Term?> terms)
    {
        int flagsAt = replaces ? 3 : 2;
        if (terms[0].AsText() is not { } text || terms[1].AsSimple() is not { } pattern)
            return null;

        var flags = terms.Length > flagsAt ? terms[flagsAt].AsSimple() : Literals.Empty;
        if (flags is null || Find(pattern.Value, flags.Value) is not { } regex)
            return null;
        if (!replaces)
            return Literals.Of(regex.Run(text.Value, static (engine, input) => engine.IsMatch(input)));

        // A pattern that names surrogates can still cut a character in two.
        string? result = terms[2].AsSimple() is { } template ? Replace(regex, text.Value, template.Value) : null;
        return result is not null && TermFunctions.IsUnicode(result) ? text.WithText(result) : null;
    }

    /// <summary>Whether every backslash escapes a backslash or a dollar, and every other dollar comes before a digit.</summary>
    private static bool IsTemplate(string template)
    {
        for (int index = 0; index < template.Length; index++)
        {
            if (template[index] is '\\' or '$' && template.AsSpan(index++) is not (['\\', '\\' or '$', ..] or ['$', >= '0' and <= '9', ..]))
                return false;
        }

        return true;
    }

    private XPathRegex? Find(string pattern, string flags)
    {
        if (_latest is { } latest && latest.Pattern == pattern && latest.Flags == flags)
            return latest;
        if (_patterns.Count >= MostPatterns)
            _patterns.Clear();
        return _latest = _patterns.GetOrAdd((pattern, flags), XPathRegex.Create, limits);
    }

    private string? Replace(XPathRegex regex, string text, string template)
    {
        if (regex.MatchesEmpty || !(regex.IsLiteral || IsTemplate(template)))
            return null;

        return regex.Run(text, (engine, input) =>
        {
            long length = input.Length;
            return engine.Replace(input, match =>
            {
                string replacement = regex.IsLiteral ? template : Fill(template, match);
                Literals.CheckLength(length += replacement.Length - match.Length, limits, "REPLACE");
                return replacement;
            });
        });
    }

    private string Fill(string template, Match match)
    {
        if (!template.AsSpan().ContainsAny('\\', '$'))
            return template;

        var result = new StringBuilder();
        for (int index = 0; index < template.Length; index++)
        {
            if (template[index] != '$')
            {
                result.Append(template[index] == '\\' ? template[++index] : template[index]);
                continue;
            }

            // The group's number takes as many digits as still name a group.
            int group = template[++index] - '0';
            while (template.AsSpan(index + 1) is [>= '0' and <= '9' and var digit, ..] && (group * 10) + digit - '0' < match.Groups.Count)
                group = (group * 10) + template[++index] - '0';
            Literals.CheckLength((long)result.Length + match.Groups[group].Length, limits, "REPLACE");
            result.Append(match.Groups[group].ValueSpan);
        }

        return result.ToString();
    }
}
