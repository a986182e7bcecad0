using System.Text.RegularExpressions;

namespace Idem.Engine.Expressions.Functions;

/// <summary>
/// A regular expression of XPath. It starts on .NET's backtracking engine, which is quick to build. If a match is slow there,
/// it moves for good to the engine that takes linear time, or, for patterns that need backtracking, to the full time limit.
/// </summary>
internal sealed class XPathRegex
{
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(50);

    private readonly Regex _quick;
    private readonly TimeSpan _timeout;
    private Regex? _patient;

    private XPathRegex(string pattern, string flags, TimeSpan timeout)
    {
        Pattern = pattern;
        Flags = flags;
        _timeout = TimeSpan.FromMilliseconds(Math.Clamp(timeout.TotalMilliseconds, 1, int.MaxValue - 1));
        var options = RegexOptions.CultureInvariant | (Has('i') ? RegexOptions.IgnoreCase : 0) | (Has('m') ? RegexOptions.Multiline : 0);
        string translated = IsLiteral ? Regex.Escape(pattern) : new RegexTranslator(pattern, Has('s'), Has('m'), Has('x')).Translate();
        _quick = new Regex(translated, options, _timeout < Patience ? _timeout : Patience);
        MatchesEmpty = Run("", static (engine, input) => engine.IsMatch(input));
    }

    public string Pattern { get; }

    public string Flags { get; }

    /// <summary>Whether the pattern and the replacement are plain text.</summary>
    public bool IsLiteral => Has('q');

    public bool MatchesEmpty { get; }

    /// <summary>Null if the pattern or the flags are not valid.</summary>
    public static XPathRegex? Create((string Pattern, string Flags) source, GraphLimits limits)
    {
        var (pattern, flags) = source;
        try
        {
            return flags.AsSpan().ContainsAnyExcept("smixq") ? null : new XPathRegex(pattern, flags, limits.RegexTimeout);
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    public T Run<T>(string input, Func<Regex, string, T> use)
    {
        var patient = _patient;
        try
        {
            return use(patient ?? _quick, input);
        }
        catch (RegexMatchTimeoutException) when (patient is null)
        {
            _patient ??= CreatePatient();
            return Run(input, use);
        }
        catch (RegexMatchTimeoutException exception)
        {
            var shown = new Literal(Pattern.Length > 100 ? Pattern[..(char.IsLowSurrogate(Pattern[100]) ? 99 : 100)] + "..." : Pattern);
            throw new LimitExceededException(
                $"The regular expression {shown} took longer than Limits.RegexTimeout ({_timeout}).", exception);
        }
    }

    private bool Has(char flag) => Flags.Contains(flag, StringComparison.Ordinal);

    private Regex CreatePatient()
    {
        try
        {
            return new Regex(_quick.ToString(), _quick.Options | RegexOptions.NonBacktracking, _timeout);
        }
        catch (NotSupportedException)
        {
            return new Regex(_quick.ToString(), _quick.Options, _timeout);
        }
    }
}
