using System.CommandLine;
using System.Text;
using Idem.Engine.Formats.Input;
using Idem.Engine.Terms;

namespace Idem.Cli.Arguments;

/// <summary>What to load, and the options that stand for <see cref="RdfLoadOptions"/>.</summary>
internal sealed class InputArguments
{
    public const string StandardInput = "-";

    private readonly Choice _format = new("--input-format", "The format of the data. The default is to recognise it.", Formats.RdfWords);
    private readonly Pairs _contexts =
        new("--json-ld-context", "URL=FILE", "A local copy of a remote JSON-LD context. Nothing is fetched.");
    private readonly Option<bool> _lenient = new("--lenient") { Description = "Skip bad statements, and report them." };

    private readonly Option<string?> _encoding =
        new("--encoding") { HelpName = "NAME", Description = "The encoding of files that are not Unicode, such as windows-1252." };

    private readonly Option<string?> _base =
        new("--base") { HelpName = "IRI", Description = "What relative IRIs are resolved against. The default is each file's own place." };

    public Argument<string[]> Inputs { get; } = new("INPUT")
    {
        Description = "Files or folders of RDF and of rules (.dlog), gzipped or not. - is standard input.",
        Arity = ArgumentArity.OneOrMore,
    };

    public Option[] All => [_format, _encoding, _lenient, _base, _contexts];

    public static string AbsoluteIri(string text, string option)
    {
        string iri = text is ['<', .. var inside, '>'] ? inside : text;
        return IriResolver.IsAbsolute(iri) && !iri.AsSpan().ContainsAny(TermText.NotInIri)
            ? iri
            : throw new UsageException($"{option} takes an absolute IRI, such as http://example.org/, not '{text}'.");
    }

    public string[] Paths(ParseResult given)
    {
        string[] paths = given.GetValue(Inputs) ?? [];

        // The parser takes every word that it does not know for an input.
        if (Array.Find(paths, path => path is ['-', _, ..] && !Path.Exists(path)) is { } option)
            throw new UsageException($"There is no option {option}.");
        return Array.IndexOf(paths, "") < 0 ? paths : throw new UsageException("An input is an empty word.");
    }

    public RdfLoadOptions Options(ParseResult given)
    {
        var contexts = new Dictionary<string, string>();
        foreach (var (url, file) in _contexts.Read(given))
            contexts[url] = file;

        return new RdfLoadOptions
        {
            Format = _format.Read(given) is { } format ? (RdfFormat)format : null,
            Encoding = given.GetValue(_encoding) is { } name ? FindEncoding(name) : null,
            Lenient = given.GetValue(_lenient),
            BaseIri = given.GetValue(_base) is { } iri ? AbsoluteIri(iri, _base.Name) : null,
            JsonLdContextResolver = url => contexts.TryGetValue(url, out string? file) ? File.ReadAllText(file) : null,
        };
    }

    private static Encoding FindEncoding(string name) => Content.FindEncoding(name)
        ?? throw new UsageException($"--encoding takes a name such as windows-1252, iso-8859-1 or utf-16, not '{name}'.");
}
