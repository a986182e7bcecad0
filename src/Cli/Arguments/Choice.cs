using System.CommandLine;

namespace Idem.Cli.Arguments;

/// <summary>An option that takes one of a few words, in any case. The words are listed in the order of the enum's values.</summary>
internal sealed class Choice : Option<string?>
{
    private readonly string[] _words;

    public Choice(string name, string description, params string[] words)
        : base(name)
    {
        _words = words;
        Description = description;
        HelpName = string.Join('|', words);
        CompletionSources.Add(words);
    }

    public static Choice View() =>
        new("--view", "Which facts to see. The default is all.", "all", "explicit", "implicit", "entities", "implicit-entities");

    /// <summary>The position of the word that was given, or null if the option was not.</summary>
    public int? Read(ParseResult given) => given.GetValue(this) is not { } word ? null
        : Array.IndexOf(_words, word.ToLowerInvariant()) is >= 0 and var position ? position
        : throw new UsageException($"{Name} takes one of {string.Join(", ", _words)}, not '{word}'.");

    public string? ReadWord(ParseResult given) => Read(given) is { } position ? _words[position] : null;
}
