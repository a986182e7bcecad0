using System.Text;
using System.Xml;
using Idem.Engine.Formats.Input;
using Idem.Engine.Formats.Lexing;

namespace Idem.Engine.Formats.Reading.RdfXml;

/// <summary>
/// An XML reader that is safe on any input: it opens nothing, and bounds both what entities expand to and the size of a node.
/// </summary>
internal sealed class XmlInput : IDisposable
{
    private const long EntityAllowance = 10_000_000;
    private const long AssumedLength = 5_000_000;

    private readonly Document _document;
    private long _bytesInNode;
    private bool _inContent;

    public XmlInput(Document document, Content content)
    {
        _document = document;

        // The encoding has been dealt with. Without its declaration, XML 1.1 and a file that starts with a blank line are read too.
        content.BlankOutXmlDeclaration();
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Parse,
            XmlResolver = new NothingResolver(this),
            MaxCharactersFromEntities = EntityAllowance + (10 * (content.EstimatedLength ?? AssumedLength)),
            CheckCharacters = false,
            CloseInput = true,
        };
        var text = new StreamReader(new Metered(this, content.OpenUtf8()), Encoding.UTF8, detectEncodingFromByteOrderMarks: false, 1 << 14);
        Reader = XmlReader.Create(text, settings);
    }

    public XmlReader Reader { get; }

    /// <summary>Moves to the next node, and returns its type; <see cref="XmlNodeType.None"/> at the end.</summary>
    public XmlNodeType Read()
    {
        _bytesInNode = 0;
        _inContent |= Reader.NodeType == XmlNodeType.Element;
        return Reader.Read() ? Reader.NodeType : XmlNodeType.None;
    }

    public SyntaxException Error(string reason) => Reader is IXmlLineInfo place
        ? new SyntaxException(_document.Name, Math.Max(1, place.LineNumber), Math.Max(1, place.LinePosition), reason)
        : new SyntaxException(_document.Name, 1, 1, reason);

    public SyntaxException Translate(XmlException exception)
    {
        if (exception.InnerException is IdemException ours)
            return ours as SyntaxException ?? Error(ours.Message);
        if (exception.Message.Contains(nameof(XmlReaderSettings.MaxCharactersFromEntities), StringComparison.Ordinal))
            return Error("The entities of this document expand to more than ten times its size.");

        string message = exception.Message;
        string reason =
            Characters.Excerpt(message.LastIndexOf(" Line ", StringComparison.Ordinal) is > 0 and var at ? message[..at] : message, 300);
        return exception.LineNumber == 0
            ? Error(reason)
            : new SyntaxException(_document.Name, exception.LineNumber, Math.Max(1, exception.LinePosition), reason, exception);
    }

    public void Dispose() => Reader.Dispose();

    /// <summary>
    /// An external DTD is taken to be empty. An external entity in the content would be lost silently, so it is an error.
    /// </summary>
    private sealed class NothingResolver(XmlInput input) : XmlResolver
    {
        private static readonly Uri Nowhere = new("about:blank");

        public override Uri ResolveUri(Uri? baseUri, string? relativeUri) => Nowhere;

        public override object GetEntity(Uri absoluteUri, string? role, Type? ofObjectToReturn) => input._inContent
            ? throw input.Error("This refers to an external entity, and those are never read. Put its text in the document.")
            : new MemoryStream();
    }

    /// <summary>The reader builds each value whole, so a value that is far too long must be stopped on its way in.</summary>
    private sealed class Metered(XmlInput input, Stream bytes) : ForwardStream
    {
        public override int Read(Span<byte> buffer)
        {
            int limit = input._document.MaxTermLength;
            int read = bytes.Read(buffer);
            return (input._bytesInNode += read) <= (2L * limit) + (1 << 20) ? read : throw input.Error(Window.TooLong(limit));
        }
    }
}
