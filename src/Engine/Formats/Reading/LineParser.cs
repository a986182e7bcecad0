using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text.Unicode;
using Idem.Engine.Formats.Lexing;
using Idem.Engine.Terms;

namespace Idem.Engine.Formats.Reading;

/// <summary>
/// One thread's parser of N-Triples and N-Quads. A plain line, which nearly all are, is scanned in place: the bytes of an IRI or a
/// string from its opening mark are already its <see cref="TermKey"/>. Any other line goes to the lexer, which alone reports errors.
/// </summary>
internal sealed class LineParser(Document document, QuadSink sink, LineRules rules) : TokenParser(document, sink, "the end of the line")
{
    private static readonly SearchValues<byte> EndsPlainString = SearchValues.Create("\"\\\r\n"u8);
    private static readonly SearchValues<byte> Letters = SearchValues.Create("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"u8);

    private readonly int _defaultGraph = document.Load.DefaultGraph;
    private readonly int _maxTermLength = document.MaxTermLength;
    private TurtleParser? _turtle;

    /// <summary>Reads a block up to its end, its first error, or the line where Turtle starts.</summary>
    public void Parse(Block block)
    {
        for (int at = 0; (at = ReadPlainLines(block, at)) < block.Length;)
        {
            int length = block.Text[at..].IndexOfAny("\r\n"u8) is >= 0 and var end ? end : block.Length - at;
            if (length > 0 && !ReadOtherLine(block, at, length))
                break;

            at += length;
            at += block.Text[at..].StartsWith("\r\n"u8) ? 2 : at < block.Length ? 1 : 0;
            block.Lines++;
        }

        block.Quads = Sink.Take();
    }

    /// <summary>Returns the start of the first line that is not plain.</summary>
    private int ReadPlainLines(Block block, int start)
    {
        var text = block.Text[start..];
        Recent subject = default, predicate = default, graph = default;
        while (true)
        {
            var line = text;
            int @object;
            if (!TakeResource(ref line, ref subject) || !line.StartsWith((byte)'<') || !TakeResource(ref line, ref predicate)
                || (@object = TakeObject(ref line)) == TermId.None)
            {
                break;
            }

            bool hasGraph = rules.AllowsGraphs && !line.StartsWith((byte)'.') && TakeResource(ref line, ref graph);
            int ending = line is [(byte)'.', (byte)'\n', ..] ? 2 : line is [(byte)'.', (byte)'\r', (byte)'\n', ..] ? 3 : 0;
            if (ending == 0)
                break;

            Sink.Add(subject.Id, predicate.Id, @object, hasGraph ? graph.Id : _defaultGraph);
            text = line[ending..];
            block.Lines++;
        }

        return block.Length - text.Length;
    }

    /// <summary>Takes an IRI or a blank node and the space after it. One that repeats the line before costs a comparison.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TakeResource(ref ReadOnlySpan<byte> line, ref Recent recent)
    {
        if (recent.Text.IsEmpty || !line.StartsWith(recent.Text))
        {
            int id = ScanResource(line, out int length);
            if (id == TermId.None || !IsSpaceAt(line, length))
                return false;
            recent = new Recent(line[..(length + 1)], id);
        }

        line = line[recent.Text.Length..];
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int TakeObject(ref ReadOnlySpan<byte> line)
    {
        int id = line.StartsWith((byte)'"') ? ScanLiteral(line, out int length) : ScanResource(line, out length);
        if (id != TermId.None)
            line = line[(IsSpaceAt(line, length) ? length + 1 : length)..];
        return id;
    }

    private static bool IsSpaceAt(ReadOnlySpan<byte> line, int at) => (uint)at < (uint)line.Length && line[at] is (byte)' ' or (byte)'\t';

    private int ScanResource(ReadOnlySpan<byte> line, out int length)
    {
        if ((length = PlainIriLength(line)) > 0)
            return Sink.Terms.Intern(line[..(length - 1)]);
        if (line is not [(byte)'_', (byte)':', not (byte)'-', ..])
            return TermId.None;

        length = 2 + line[2..].IndexOfAnyExcept(Characters.PlainInName);
        return length > 2 && length <= _maxTermLength && IsSpaceAt(line, length) ? Sink.BlankNode(Document, line[2..length]) : TermId.None;
    }

    /// <summary>The length with its brackets of an absolute IRI in ASCII and without escapes, or 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PlainIriLength(ReadOnlySpan<byte> line)
    {
        if (!line.StartsWith((byte)'<'))
            return 0;

        var iri = line[1..];
        int end = iri.IndexOfAnyExcept(Characters.PlainInIri);
        return (uint)end <= (uint)_maxTermLength && iri[end] == '>' && (iri.StartsWith("http:"u8) || IriResolver.IsAbsolute(iri)) ? end + 2 : 0;
    }

    private int ScanLiteral(ReadOnlySpan<byte> line, out int length)
    {
        int end = 1 + line[1..].IndexOfAny(EndsPlainString);
        length = end + 1;
        if (end == 0 || line[end] != '"' || end > _maxTermLength || !Utf8.IsValid(line[1..end]))
            return TermId.None;

        var rest = line[length..];
        if (rest.StartsWith("^^"u8))
        {
            int datatype = PlainIriLength(rest[2..]);
            length += 2 + datatype;
            return datatype == 0 ? TermId.None : Sink.TypedLiteral(line[1..end], rest[3..(1 + datatype)]);
        }

        if (!rest.StartsWith((byte)'@'))
            return Sink.Terms.Intern(line[..end]);

        int tag = LanguageTagLength(rest[1..]);
        length += 1 + tag;
        return tag > 0 && tag <= _maxTermLength ? Sink.TaggedLiteral(line[1..end], rest.Slice(1, tag)) : TermId.None;
    }

    /// <summary>The length of a tag of letters and dashes that a space follows, or 0.</summary>
    private static int LanguageTagLength(ReadOnlySpan<byte> text)
    {
        for (int at = 0; text[at..].IndexOfAnyExcept(Letters) is > 0 and var letters; at++)
        {
            if (text[at += letters] != '-')
                return IsSpaceAt(text, at) ? at : 0;
        }

        return 0;
    }

    /// <summary>False if the block must stop at this line.</summary>
    private bool ReadOtherLine(Block block, int start, int length)
    {
        try
        {
            Input.Open(new ArraySegment<byte>(block.Buffer, start, length), new Place(block.Lines + 1, 1));
            ReadStatement();
            return true;
        }
        catch (SyntaxException error)
        {
            if (StartsTurtle(block, start))
                block.TurtleStart = start;
            else if (Document.Load.Options.Lenient)
                (block.Skips ??= new Skips()).Add(error);
            else
                block.Error = error;
            return block is { TurtleStart: null, Error: null };
        }
    }

    private bool StartsTurtle(Block block, int start) => rules.Turtle == TurtleLines.Expected || (rules.Turtle == TurtleLines.IfWellFormed
        && (_turtle ??= new TurtleParser(Document, Sink, allowsGraphs: true)).StartsWithStatement(
            new ArraySegment<byte>(block.Buffer, start, block.Length - start), !block.IsLast, rules.UsesBase ? Document.BaseIri : null));

    private void ReadStatement()
    {
        Lexer.Restart();
        Lexer.Advance();
        if (Lexer.Kind == TokenKind.End)
            return;

        int subject = ReadResource("a subject");
        int predicate = Lexer.Kind == TokenKind.Iri ? ReadIri() : throw Lexer.Unexpected("a predicate in angle brackets");
        bool isString = Lexer.Kind == TokenKind.String && Lexer.Raw[0] == '"' && !Lexer.Raw.StartsWith("\"\"\""u8);
        int @object = isString ? ReadString() : ReadResource("an object");
        int graph = rules.AllowsGraphs && Lexer.Kind is TokenKind.Iri or TokenKind.BlankNode ? ReadResource("a graph") : _defaultGraph;
        Lexer.Expect(TokenKind.Dot, "'.'");
        if (Lexer.Kind != TokenKind.End)
            throw Lexer.Unexpected("the end of the line");
        Sink.Add(subject, predicate, @object, graph);
    }

    private int ReadResource(string role) => Lexer.Kind switch
    {
        TokenKind.Iri => ReadIri(),
        TokenKind.BlankNode => ReadBlankNode(),
        _ => throw Lexer.Unexpected(role),
    };

    /// <summary>The last term in one position of a line, as it was written and with the space after it.</summary>
    private readonly ref struct Recent(ReadOnlySpan<byte> text, int id)
    {
        public ReadOnlySpan<byte> Text { get; } = text;

        public int Id { get; } = id;
    }
}
