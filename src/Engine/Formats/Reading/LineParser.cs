using Idem.Engine.Formats.Lexing;

namespace Idem.Engine.Formats.Reading;

/// <summary>
/// One thread's parser of N-Triples and N-Quads. What <see cref="PlainLines"/> leaves goes to the lexer, a line at a time.
/// </summary>
internal sealed class LineParser(Document document, QuadSink sink, LineRules rules) : TokenParser(document, sink, "the end of the line")
{
    private readonly PlainLines _plain = new(document, sink, rules.AllowsGraphs);
    private TurtleParser? _turtle;

    /// <summary>Reads a block up to its end, its first error, or the line where Turtle starts.</summary>
    public void Parse(Block block)
    {
        for (int at = 0; (at = _plain.Read(block, at)) < block.Length;)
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
                block.HandOver = start;
            else if (Document.Load.Options.Lenient)
                (block.Skips ??= new Skips()).Add(error);
            else
                block.Error = error;
            return block is { HandOver: null, Error: null };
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
        int graph = rules.AllowsGraphs && Lexer.Kind is TokenKind.Iri or TokenKind.BlankNode
            ? ReadResource("a graph")
            : Document.Load.DefaultGraph;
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
}
