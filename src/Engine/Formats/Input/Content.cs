using System.Text;
using Idem.Engine.Formats.Lexing;

namespace Idem.Engine.Formats.Input;

/// <summary>
/// An open source as UTF-8: decompressed, decoded and without its byte-order mark. The one way in for data, rules and queries.
/// </summary>
internal sealed class Content : IDisposable
{
    private const int HeadBytes = 1 << 16;

    private readonly Source _source;
    private readonly List<Stream> _opened = [];
    private Memory<byte> _head;
    private Stream _rest = Stream.Null;

    private Content(Source source) => _source = source;

    public string Name => _source.Name;

    /// <summary>The first bytes, by which the format is recognised.</summary>
    public ReadOnlySpan<byte> Head => _head.Span;

    /// <summary>Whether <see cref="Head"/> is all there is.</summary>
    public bool IsSmall { get; private set; }

    /// <summary>About how many bytes there are, or null if there is no telling.</summary>
    public long? EstimatedLength { get; private set; }

    private Span<byte> XmlDeclaration => _head.Span.TrimStart(" \t\r\n"u8) is var text && text.StartsWith("<?xml"u8)
        && text.IndexOf("?>"u8) is > 0 and var end ? text[..(end + 2)] : [];

    /// <param name="source">What to read.</param>
    /// <param name="encoding">The encoding, unless a byte-order mark says otherwise.</param>
    /// <param name="onRead">Is told each number of bytes taken from the source.</param>
    /// <param name="cancellation">Cancels any later read.</param>
    public static Content Open(Source source, Encoding? encoding, Action<int>? onRead, CancellationToken cancellation)
    {
        var content = new Content(source) { EstimatedLength = source.Length };
        try
        {
            content.Continue(new SourceStream(source, onRead, cancellation));
            content.Decompress(cancellation);
            content.Decode(encoding);
            return content;
        }
        catch
        {
            content.Dispose();
            throw;
        }
    }

    /// <summary>The encoding with a name such as <c>windows-1252</c>, or null if there is none.</summary>
    public static Encoding? FindEncoding(string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception exception) when (exception is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>All the bytes. Whoever reads them checks that they are UTF-8.</summary>
    public Stream OpenBytes() => new RewoundStream(_head, _rest);

    /// <summary>All the bytes, checked.</summary>
    public Stream OpenUtf8() => new Transcoder(OpenBytes(), Encoding.UTF8, Name);

    public TextReader OpenText() => new StreamReader(OpenUtf8(), Encoding.UTF8, detectEncodingFromByteOrderMarks: false, 1 << 14);

    /// <summary>Overwrites the XML declaration with spaces, so that everything else keeps its place.</summary>
    public void BlankOutXmlDeclaration()
    {
        foreach (ref byte unit in XmlDeclaration)
            unit = unit is (byte)'\r' or (byte)'\n' ? unit : (byte)' ';
    }

    /// <summary>An error about the input as a whole.</summary>
    public SyntaxException Error(string reason) => new(Name, 1, 1, reason);

    public void Dispose() => _opened.ForEach(stream => stream.Dispose());

    /// <summary>Makes a stream the content, and reads its head.</summary>
    private void Continue(Stream stream)
    {
        _opened.Add(_rest = stream);
        byte[] head = GC.AllocateUninitializedArray<byte>(_source.IsText ? (int)Math.Min(HeadBytes, _source.Length!.Value + 1) : HeadBytes);
        _head = head.AsMemory(0, stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false));
        IsSmall = _head.Length < head.Length;
    }

    private void Decompress(CancellationToken cancellation)
    {
        // A server that compresses what it sends may have compressed a .gz file again.
        for (int layers = 0; layers < 2 && Head is [0x1F, 0x8B, ..]; layers++)
        {
            Continue(new GunzipStream(OpenBytes(), Name, cancellation));
            EstimatedLength = _source.Length * 20;
        }

        string? archive = Head switch
        {
            [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..] => "zip",
            [(byte)'B', (byte)'Z', (byte)'h', >= (byte)'1' and <= (byte)'9', 0x31, 0x41, ..] => "bzip2",
            [0xFD, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', ..] => "xz",
            [0x28, 0xB5, 0x2F, 0xFD, ..] => "Zstandard",
            [(byte)'7', (byte)'z', 0xBC, 0xAF, ..] => "7-Zip",
            { Length: >= 512 } when Head[257..].StartsWith("ustar"u8) && Head[99] == 0 => "tar",
            _ => null,
        };
        if (archive is not null)
            throw Error($"This is a {archive} file. Unpack it first: only plain and gzipped files are read.");
    }

    private void Decode(Encoding? named)
    {
        var (encoding, markLength) = Head switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, 3),
            _ when _source.IsText => (Encoding.UTF8, 0),
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(bigEndian: true, byteOrderMark: false), 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),

            // Every syntax starts with ASCII, and none with a zero.
            [not 0, 0, ..] when named is not UTF32Encoding => (Encoding.Unicode, 0),
            [0, not 0, ..] => (Encoding.BigEndianUnicode, 0),
            _ => (named ?? DeclaredEncoding() ?? Encoding.UTF8, 0),
        };
        _head = _head[markLength..];
        if (encoding is not UTF8Encoding)
            Continue(new Transcoder(OpenBytes(), encoding, Name));
    }

    private Encoding? DeclaredEncoding()
    {
        if (XmlDeclaration.IndexOf("encoding"u8) is not (> 0 and var at))
            return null;

        string name = Encoding.ASCII.GetString(XmlDeclaration[at..]).Split('"', '\'') is [_, var quoted, ..] ? quoted : "";
        var encoding = name.Equals("utf8", StringComparison.OrdinalIgnoreCase) ? Encoding.UTF8 : FindEncoding(name)
            ?? throw Error($"The declared encoding '{Characters.Excerpt(name)}' is unknown. Name the right one with the encoding option.");

        // A declaration that could be read as ASCII is wrong to claim UTF-16: the text was saved again.
        return encoding is UnicodeEncoding or UTF32Encoding ? null : encoding;
    }
}
