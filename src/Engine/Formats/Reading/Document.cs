using Idem.Engine.Facts;
using Idem.Engine.Formats.Input;
using Idem.Engine.Formats.Lexing;
using Idem.Engine.Formats.Reading.JsonLd;
using Idem.Engine.Formats.Reading.RdfXml;
using Idem.Engine.Formats.Syntax;
using Idem.Engine.Rules;

namespace Idem.Engine.Formats.Reading;

/// <summary>One source of a load: it chooses the parser, and holds what all parsers of that source share.</summary>
internal sealed class Document(Load load, Source source)
{
    public Load Load => load;

    public string Name => source.Name;

    /// <summary>The bytes of the source, if that is known.</summary>
    public long? Length => source.Length;

    public string? BaseIri => load.Options.BaseIri ?? (source.IsFile ? Source.IriOf(source.Name) : null);

    public int MaxTermLength => load.Settings.Limits.MaxTermLength;

    /// <summary>What every blank node's label starts with. It is random, so no other load shares it, here or on another machine.</summary>
    public byte[] BlankScope { get; } = NewScope();

    public Skips Skips { get; } = new();

    public List<string> Warnings { get; } = [];

    public List<KeyValuePair<string, string>> Prefixes { get; } = [];

    public IReadOnlyList<Rule> Rules { get; private set; } = [];

    public void Read(Workers workers, Func<int, QuadSink> sinkOf)
    {
        using var content = Content.Open(source, load.Options.Encoding, load.CountBytes, load.Cancellation);
        if (source.IsFile && content.Head.IsEmpty)
            Warnings.Add($"{Name}: The file is empty.");

        var look = Sniffer.Recognise(content);
        var format = load.Options.Format;
        bool allowsRules = load.Options.AllowsRules ?? source.IsFile;
        if (allowsRules && (RdfFormats.NamesRules(Name) || look == Look.Rules))
            Rules = RuleParser.Parse(TextInput.Read(content), Name, load.Settings, baseIri: BaseIri);
        else if (look == Look.Rules)
            throw content.Error("These are rules, not RDF. Add them with AddRulesAsync, or load them from a file.");
        else if (format == RdfFormat.RdfXml || (format is null && look == Look.Xml))
            RdfXmlParser.Read(this, content, sinkOf(0));
        else if (format == RdfFormat.JsonLd || (format is null && look == Look.Json))
            JsonLdParser.Read(this, content, sinkOf(0));
        else
            ReadStatements(content, look, workers, sinkOf);
        load.Collect(sinkOf(0).Take());
    }

    private static byte[] NewScope()
    {
        // 80 bits, in letters and digits that every syntax allows in a label.
        byte[] scope = [(byte)'b', .. new byte[16]];
        Random.Shared.GetItems("0123456789abcdefghjkmnpqrstvwxyz"u8, scope.AsSpan(1));
        return scope;
    }

    /// <summary>Reads line by line for as long as each line is a statement; and the rest as Turtle.</summary>
    private void ReadStatements(Content content, Look look, Workers workers, Func<int, QuadSink> sinkOf)
    {
        var rest = new Remainder(content.OpenBytes(), Place.Start);
        var lines = LineRules.For(load.Options.Format, RdfFormats.FromExtension(Name), load.Options.Lenient);
        if (look != Look.Turtle || lines.Turtle == TurtleLines.Refused)
            rest = new LineReader(this, lines, rest, content.IsSmall ? content.Head.Length + 1 : null).Read(workers, sinkOf);
        if (rest is not null)
            TurtleReader.Read(this, rest, bufferSize: Math.Max(64, content.Head.Length), workers, sinkOf);
    }
}

/// <summary>The part of a document that is still to be read, and where it starts.</summary>
internal sealed record Remainder(Stream Bytes, Place Place);
