using System.IO.Compression;
using System.Text;
using Idem.Engine.Formats;

namespace Idem.Engine.Tests.Formats;

/// <summary>What the tests of readers and writers share: a graph without reasoning, a scratch folder, and awkward streams.</summary>
public abstract class Inputs : IDisposable
{
    protected const string Prefix = "@prefix : <http://e/> .\n";

    protected const string RdfOpen =
        "<rdf:RDF xmlns:rdf=\"http://www.w3.org/1999/02/22-rdf-syntax-ns#\" xmlns:e=\"http://e/\">";

    protected static readonly RdfLoadOptions Lenient = new() { Lenient = true };

    public static TheoryData<RdfFormat> AllFormats => [.. Enum.GetValues<RdfFormat>()];

    protected string Folder { get; } = Directory.CreateTempSubdirectory("idem-").FullName;

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static KnowledgeGraph NewGraph(int threads = 2, GraphLimits? limits = null) =>
        new(new KnowledgeGraphOptions { Reasoning = Idem.Reasoning.None, Threads = threads, Limits = limits ?? new GraphLimits() });

    protected static Iri E(string local) => new($"http://e/{local}");

    protected static List<Quad> Turtle(string statements) => RdfDocument.Parse(Prefix + statements, RdfFormat.TriG);

    protected static List<Quad> Asserted(IGraphSource source)
    {
        var closure = source.Snapshot().Closure;
        return [.. closure.AssertedQuads().Select(
            quad => (Quad)closure.Decode(quad.Fact) with { Graph = quad.Graph == 0 ? null : closure.Terms[quad.Graph] })];
    }

    protected static byte[] Written(IEnumerable<Quad> quads, RdfFormat format, Dictionary<string, string>? prefixes = null)
    {
        using var stream = new MemoryStream();
        RdfWriter.Write(quads, stream, format, prefixes);
        return stream.ToArray();
    }

    protected static Task<List<Quad>> Read(byte[] bytes, RdfLoadOptions? options = null) =>
        RdfDocument.ParseAsync(new MemoryStream(bytes), options, limits: null, CancellationToken.None);

    protected static byte[] Gzip(byte[] bytes)
    {
        using var compressed = new MemoryStream();
        using (var gzip = new GZipStream(compressed, CompressionLevel.Fastest))
            gzip.Write(bytes);
        return compressed.ToArray();
    }

    protected static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    /// <summary>Lines of N-Triples, all different. 10,000 of them fill several blocks.</summary>
    protected static string[] Lines(int count) =>
        [.. Enumerable.Range(0, count)
            .Select(n => $"<http://e/subject/{n / 3}> <http://e/property/{n % 7}> \"the value of line {n + 1}\" .")];

    protected string Save(string name, string text) => Save(name, Utf8(text));

    protected string Save(string name, byte[] bytes)
    {
        string path = Path.Combine(Folder, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllBytes(path, bytes);
        return path;
    }

    /// <summary>Like the body of a request or a response: it cannot seek, and refuses every synchronous call.</summary>
    protected sealed class AsyncOnlyStream(Func<Memory<byte>, Task<int>> read) : Stream
    {
        public MemoryStream Received { get; } = new();

        public bool IsClosed { get; private set; }

        public override bool CanRead => true;

        public override bool CanSeek => false;

        public override bool CanWrite => true;

        public override long Length => throw new NotSupportedException();

        public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

        /// <summary>Gives out a few bytes at a time.</summary>
        public static AsyncOnlyStream Of(byte[] bytes, int step = 7)
        {
            var source = new MemoryStream(bytes);
            return new AsyncOnlyStream(async buffer =>
            {
                await Task.Yield();
                return source.Read(buffer.Span[..Math.Min(step, buffer.Length)]);
            });
        }

        /// <summary>Starts with a text, and goes on for ever with numbered pieces.</summary>
        public static AsyncOnlyStream Endless(string start, Func<int, string> piece)
        {
            var (pending, count) = (Utf8(start).AsMemory(), 0);
            return new AsyncOnlyStream(buffer =>
            {
                pending = pending.IsEmpty ? Utf8(piece(count++)) : pending;
                int length = Math.Min(pending.Length, buffer.Length);
                pending[..length].CopyTo(buffer);
                pending = pending[length..];
                return Task.FromResult(length);
            });
        }

        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) => new(read(buffer));

        public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default) =>
            Received.WriteAsync(buffer, cancellationToken);

        public override Task FlushAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public override void Flush() => throw new InvalidOperationException("Synchronous.");

        public override int Read(byte[] buffer, int offset, int count) => throw new InvalidOperationException("Synchronous.");

        public override void Write(byte[] buffer, int offset, int count) => throw new InvalidOperationException("Synchronous.");

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        protected override void Dispose(bool disposing)
        {
            IsClosed = true;
            base.Dispose(disposing);
        }
    }

    protected sealed class ProgressLog(Action<WriteProgress> report) : IProgress<WriteProgress>
    {
        public void Report(WriteProgress value) => report(value);
    }
}
