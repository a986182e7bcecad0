using System.CommandLine;

namespace Idem.Cli.Arguments;

/// <summary>An option that may be repeated, each time with <c>NAME=VALUE</c>.</summary>
internal sealed class Pairs : Option<string[]>
{
    public Pairs(string name, string form, string description)
        : base(name)
    {
        HelpName = form;
        Description = description;
    }

    public IEnumerable<KeyValuePair<string, string>> Read(ParseResult given)
    {
        foreach (string pair in given.GetValue(this) ?? [])
            yield return pair.Split('=', 2) is [var name, var value]
                ? new(name, value)
                : throw new UsageException($"{Name} takes {HelpName}, not '{pair}'.");
    }
}
