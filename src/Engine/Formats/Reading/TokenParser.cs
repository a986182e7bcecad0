using Idem.Engine.Formats.Lexing;
using Idem.Engine.Terms;

namespace Idem.Engine.Formats.Reading;

/// <summary>Turns the tokens of a term into its ticket in the batch, with no object in between.</summary>
internal abstract class TokenParser
{
    private readonly Bytes _iri = new();
    private readonly Bytes _text = new();

    protected TokenParser(Document document, QuadSink sink, string endName)
    {
        Document = document;
        Sink = sink;
        Input = new Window(document.Name, document.MaxTermLength);
        Lexer = new Lexer(Input, Dialect.Data) { EndName = endName };
    }

    protected Document Document { get; }

    protected QuadSink Sink { get; }

    protected Window Input { get; }

    protected Lexer Lexer { get; }

    protected int ReadIri()
    {
        Lexer.AppendIri(_iri.Clear().Append(TermKey.IriTag));
        return Finish(Sink.Batch.Ticket(_iri.Span));
    }

    protected int ReadBlankNode() => Finish(Sink.Batch.Ticket(Sink.Keys.BlankNode(Document, Lexer.Text)));

    /// <summary>Reads a string with its language tag or datatype.</summary>
    protected int ReadString()
    {
        var key = _text.Clear().Append(TermKey.StringTag).Append(Lexer.Text).Span;
        Lexer.Advance();
        if (Lexer.Kind == TokenKind.LanguageTag)
            return Finish(Sink.Batch.Ticket(Sink.Keys.TaggedLiteral(key[1..], Lexer.Text)));
        if (!Lexer.Accept(TokenKind.DoubleCaret))
            return Sink.Batch.Ticket(key);

        Lexer.AppendIri(_iri.Clear());
        return Finish(Sink.Batch.Ticket(Sink.Keys.TypedLiteral(key[1..], _iri.Span)));
    }

    /// <summary>Moves past the last token of a term.</summary>
    protected int Finish(int term)
    {
        Lexer.Advance();
        return term;
    }
}
