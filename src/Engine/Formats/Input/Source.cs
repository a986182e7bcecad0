using System.Globalization;
using System.Text;
using Idem.Engine.Formats.Lexing;

namespace Idem.Engine.Formats.Input;

/// <summary>A file, a stream or a string that has not been opened yet.</summary>
internal sealed class Source
{
    private readonly Stream? _stream;

    private Source(string name, Stream? stream, long? length) => (Name, _stream, Length) = (name, stream, length);

    /// <summary>What errors call it: for a file, its path.</summary>
    public string Name { get; }

    /// <summary>The bytes to read, if that is known.</summary>
    public long? Length { get; }

    public bool IsFile => _stream is null;

    /// <summary>Whether it came from a string, so that no encoding applies, whatever it declares.</summary>
    public bool IsText { get; private init; }

    public static Source OfFile(string path) =>
        new(path, null, new FileInfo(path) is { Exists: true, Length: > 0 } file ? file.Length : null);

    public static Source Of(Stream stream, string name) => new(name, stream, stream.CanSeek ? stream.Length - stream.Position : null);

    public static Source OfText(string text, string name)
    {
        byte[] utf8 = Lexer.Encode(text, name);
        return new Source(name, new MemoryStream(utf8), utf8.Length) { IsText = true };
    }

    /// <summary>The <c>file:</c> IRI of a path.</summary>
    public static string IriOf(string path)
    {
        string full = Path.GetFullPath(path).Replace(Path.DirectorySeparatorChar, '/');
        var iri = new StringBuilder(full.StartsWith("//", StringComparison.Ordinal) ? "file:" : full[0] == '/' ? "file://" : "file:///");
        foreach (byte unit in Encoding.UTF8.GetBytes(full))
        {
            if (Characters.PlainInIri.Contains(unit) && !"%#?[]\u007F"u8.Contains(unit))
                iri.Append((char)unit);
            else
                iri.Append('%').Append(unit.ToString("X2", CultureInfo.InvariantCulture));
        }

        return iri.ToString();
    }

    /// <summary>The bytes. The caller closes them if this is a file.</summary>
    public Stream Open()
    {
        try
        {
            return _stream ?? new FileStream(Name, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0, FileOptions.SequentialScan);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            string reason = exception is FileNotFoundException or DirectoryNotFoundException ? "There is no such file or folder."
                : Directory.Exists(Name) ? "This is a folder, but a file is needed."
                : $"The file cannot be read. {exception.Message}";
            throw new IdemException($"{Name}: {reason}", exception);
        }
    }
}
