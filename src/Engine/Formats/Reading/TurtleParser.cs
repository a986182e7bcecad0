using Idem.Engine.Formats.Input;
using Idem.Engine.Formats.Lexing;
using Idem.Engine.Terms;

namespace Idem.Engine.Formats.Reading;

/// <summary>Turtle, and with <paramref name="allowsGraphs"/> TriG, by recursive descent. Only brackets recurse; lists are loops.</summary>
internal sealed class TurtleParser(Document document, QuadSink sink, bool allowsGraphs)
    : TokenParser(document, sink, "the end of the input")
{
    private int _graph;
    private bool _inBraces;
    private bool _lacksDot;
    private int _type;

    public Prologue Prologue => Lexer.Prologue;

    /// <summary>Reads to the end; or if it <paramref name="pauses"/>, reads a chunk of quads and returns what is left.</summary>
    public Remainder? Read(Remainder input, int bufferSize, bool pauses)
    {
        Input.Open(input.Bytes, input.Place, bufferSize);
        Start();
        for (bool more = true; more;)
        {
            int kept = Sink.Count;
            try
            {
                Lexer.Advance();
                more = ReadStatement();
            }
            catch (SyntaxException error) when (Document.Load.Options.Lenient && Input.CanContinue)
            {
                Sink.Count = kept;
                Document.Skips.Add(error);
                more = Recover();
            }

            if (Sink.Count < QuadSink.ChunkQuads)
                continue;

            Document.Load.Collect(Sink.Take());
            if (pauses && !_inBraces && Lexer.Kind == TokenKind.Dot)
            {
                Input.Skip(Lexer.Raw.Length);
                return new Remainder(new RewoundStream(Input.Held.ToArray(), input.Bytes), Input.Place);
            }
        }

        return null;
    }

    /// <summary>Reads a block that holds whole statements and leaves the prefixes as they were. Any other is handed over whole.</summary>
    public void Parse(Block block)
    {
        int changes = Prologue.Changes;
        Input.Open(new ArraySegment<byte>(block.Buffer, 0, block.Length), Place.Start);
        Start();
        try
        {
            do
            {
                Lexer.Advance();
            }
            while (ReadStatement());
            block.HandOver = Prologue.Changes == changes ? null : 0;
        }
        catch (SyntaxException)
        {
            block.HandOver = 0;
        }

        if (block.HandOver is null)
            block.Lines = (int)Input.Place.Line - 1;
        else
            Sink.Count = 0;
        block.Quads = Sink.Take();
    }

    /// <summary>Whether a text starts with a good statement, or with one that is good as far as the text goes. Keeps none of it.</summary>
    public bool StartsWithStatement(ArraySegment<byte> text, bool isCutShort, string? baseIri)
    {
        int kept = Sink.Count;
        Input.Open(text, Place.Start);
        Prologue.Base = baseIri;
        Start();
        try
        {
            Lexer.Advance();
            return ReadStatement();
        }
        catch (SyntaxException)
        {
            return isCutShort && Input.HasMetEnd;
        }
        finally
        {
            Sink.Count = kept;
        }
    }

    private void Start()
    {
        Lexer.Restart();
        _lacksDot = false;
        CloseGraph();
    }

    /// <summary>Stops on the last token of the statement, so that an error in the next one cannot undo it. False at the end.</summary>
    private bool ReadStatement()
    {
        if (Lexer.Kind == TokenKind.End && !_inBraces)
            return false;

        if (_inBraces && Lexer.Kind is TokenKind.CloseBrace or TokenKind.End)
            EndTriples();
        else if (!_inBraces && Lexer.AtDirective)
            ReadDirective();
        else if (AtGraph)
            OpenGraph(Document.Load.DefaultGraph);
        else if (allowsGraphs && !_inBraces && Lexer.AcceptKeyword("GRAPH"))
            OpenGraph(ReadGraphName());
        else
            ReadTriplesOrGraph();
        return true;
    }

    private bool AtGraph => allowsGraphs && !_inBraces && Lexer.Kind == TokenKind.OpenBrace;

    private void ReadDirective()
    {
        bool needsDot = Lexer.Kind == TokenKind.LanguageTag;
        Lexer.ScanDirective();
        if (!needsDot)
            return;

        Lexer.Advance();
        if (Lexer.Kind != TokenKind.Dot)
            throw MissingDot("'.' after the directive");
    }

    private int ReadGraphName()
    {
        if (!Lexer.Accept(TokenKind.OpenBracket))
            return Lexer.Kind == TokenKind.BlankNode ? ReadBlankNode() : ReadIri();

        Lexer.Expect(TokenKind.CloseBracket, "']'");
        return Sink.Batch.Ticket(Sink.Keys.NewBlankNode(Document));
    }

    private void OpenGraph(int graph) => (_graph, _inBraces) = AtGraph ? (Sink.Batch.Redeem(graph), true) : throw Lexer.Unexpected("'{'");

    private void CloseGraph() => (_graph, _inBraces) = (Document.Load.DefaultGraph, false);

    private void ReadTriplesOrGraph()
    {
        bool hasProperties = false;
        bool isList = Lexer.Kind == TokenKind.OpenParen;
        int subject = Lexer.Kind switch
        {
            TokenKind.Iri or TokenKind.PrefixedName => ReadIri(),
            TokenKind.BlankNode => ReadBlankNode(),
            TokenKind.OpenBracket => ReadBracketed(out hasProperties),
            TokenKind.OpenParen => ReadList(),
            _ => throw Lexer.Unexpected("a subject"),
        };
        if (AtGraph && !hasProperties && !isList)
        {
            OpenGraph(subject);
            return;
        }

        if (!hasProperties || AtPredicate)
            ReadProperties(subject);
        EndTriples();
    }

    private void EndTriples()
    {
        if (_inBraces && Lexer.Kind == TokenKind.CloseBrace)
            CloseGraph();
        else if (Lexer.Kind != TokenKind.Dot)
            throw MissingDot(_inBraces ? "'.' or '}'" : "'.', ';' or ','");
    }

    private SyntaxException MissingDot(string expected)
    {
        // What is not indented starts a statement of its own, which recovery must not take for the rest of this one.
        _lacksDot = Lexer.Kind != TokenKind.End && Lexer.Place.Column == 1;
        return Lexer.Unexpected(Lexer.StartsLine && Lexer.Kind != TokenKind.End ? $"{expected} before this line" : expected);
    }

    private bool AtPredicate => Lexer.AtIri || Lexer.IsA;

    private void ReadProperties(int subject)
    {
        bool separated;
        do
        {
            int predicate = Lexer.AtIri ? ReadIri()
                : Lexer.IsA ? Finish(_type != TermId.None ? _type : _type = Sink.Terms.Intern(Rdf.Type))
                : throw Lexer.Unexpected("a predicate");
            do
            {
                Sink.Add(subject, predicate, ReadObject(), _graph);
            }
            while (Lexer.Accept(TokenKind.Comma));

            for (separated = false; Lexer.Accept(TokenKind.Semicolon);)
                separated = true;
        }
        while (separated && AtPredicate);
    }

    private int ReadObject() => Lexer.Kind switch
    {
        TokenKind.Iri or TokenKind.PrefixedName => ReadIri(),
        TokenKind.String => ReadString(),
        TokenKind.BlankNode => ReadBlankNode(),
        TokenKind.OpenBracket => ReadBracketed(out _),
        TokenKind.OpenParen => ReadList(),
        TokenKind.Integer => ReadBare("http://www.w3.org/2001/XMLSchema#integer"u8),
        TokenKind.Decimal => ReadBare("http://www.w3.org/2001/XMLSchema#decimal"u8),
        TokenKind.Double => ReadBare("http://www.w3.org/2001/XMLSchema#double"u8),
        TokenKind.Word when Lexer.AtLiteral => ReadBare("http://www.w3.org/2001/XMLSchema#boolean"u8),
        _ => throw Lexer.Unexpected("an object"),
    };

    private int ReadBare(ReadOnlySpan<byte> datatype) => Finish(Sink.Batch.Ticket(Sink.Keys.TypedLiteral(Lexer.Text, datatype)));

    private int ReadBracketed(out bool hasProperties)
    {
        using var nesting = Lexer.Nest();
        int node = Finish(Sink.Batch.Ticket(Sink.Keys.NewBlankNode(Document)));
        hasProperties = Lexer.Kind != TokenKind.CloseBracket;
        if (hasProperties)
            ReadProperties(node);
        Lexer.Expect(TokenKind.CloseBracket, "']'");
        return node;
    }

    private int ReadList()
    {
        using var nesting = Lexer.Nest();
        var list = new ListBuilder(Document, Sink, _graph);
        Lexer.Advance();
        while (!Lexer.Accept(TokenKind.CloseParen))
            list.Add(ReadObject());
        return list.Finish();
    }

    /// <summary>Passes over the rest of a bad statement. False at the end of the input.</summary>
    private bool Recover()
    {
        if (_lacksDot)
            Lexer.Restart();
        else
            Lexer.SkipStatement(stopsAtBrace: _inBraces);
        _lacksDot = false;
        if (Lexer.Kind == TokenKind.CloseBrace)
            CloseGraph();
        return !_inBraces || Input[0] != Window.End;
    }
}
