using System.Runtime.ExceptionServices;
using Idem.Engine.Facts;
using Idem.Engine.Formats.Input;
using Idem.Engine.Rules;
using Idem.Engine.Terms;

namespace Idem.Engine.Formats.Reading;

/// <summary>
/// One reading of some sources. Terms go straight into the dictionary. Quads are held back as ids until every source has been read,
/// so that an error adds none, unless they grow so many that they must be delivered on the way.
/// </summary>
internal sealed class Load(
    TermDictionary terms, KnowledgeGraphOptions settings, RdfLoadOptions options, Action<IReadOnlyList<ArraySegment<EncodedQuad>>> deliver)
{
    /// <summary>How many skipped statements are described, rather than only counted.</summary>
    public const int MaxReportedSkips = 100;

    private const int MostHeldBack = 64 << 20;
    private const int ProgressStep = 1 << 20;

    private readonly Lock _lock = new();
    private readonly QuadSink?[] _sinks = new QuadSink?[settings.Threads];
    private readonly int _termsBefore = terms.Limit;
    private List<ArraySegment<EncodedQuad>> _chunks = [];
    private long _heldBack;
    private long _bytesRead;
    private long? _totalBytes;

    public KnowledgeGraphOptions Settings => settings;

    public RdfLoadOptions Options => options;

    public IProgress<WriteProgress>? Progress { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>The graph of the statements that name none.</summary>
    public int DefaultGraph { get; } = options.Graph is null ? TermId.None : terms.Writer.Intern(options.Graph);

    public bool HasDelivered { get; private set; }

    public List<Rule> Rules { get; } = [];

    public List<string> Warnings { get; } = [];

    public List<KeyValuePair<string, string>> Prefixes { get; } = [];

    public long Skipped { get; private set; }

    public void Read(Source[] sources)
    {
        _totalBytes = sources.All(source => source.Length is null) ? null : sources.Sum(source => source.Length);
        Progress?.Report(new WriteProgress(WriteStage.Reading, 0, _totalBytes));
        Document[] documents = [.. sources.Select(source => new Document(this, source))];

        // These are not the write's workers, which must be free to take a delivery.
        using (var workers = new Workers(settings.Threads))
        {
            if (sources.Length > 1 && _totalBytes > ProgressStep && sources.Max(source => source.Length) * 1.5 < _totalBytes)
                ReadSideBySide(documents, workers);
            else
                Array.ForEach(documents, document => document.Read(workers, SinkOf));
        }

        Progress?.Report(new WriteProgress(WriteStage.Reading, _bytesRead, _bytesRead));
        Summarise(documents);
        Deliver();
    }

    /// <summary>Takes finished quads, from any thread.</summary>
    public void Collect(ArraySegment<EncodedQuad> chunk)
    {
        lock (_lock)
        {
            if (chunk.Count > 0)
                _chunks.Add(chunk);
            if ((_heldBack += chunk.Count) > Math.Min(MostHeldBack, settings.Limits.MaxTriples))
                Deliver();
        }
    }

    /// <summary>Asks the host for a remote JSON-LD context, on one thread at a time.</summary>
    public string? ResolveContext(string iri)
    {
        lock (_lock)
            return options.JsonLdContextResolver?.Invoke(iri);
    }

    public void CountBytes(int count)
    {
        lock (_lock)
        {
            if (_bytesRead / ProgressStep == (_bytesRead += count) / ProgressStep)
                return;

            // A pipe has no length, and a file may grow.
            _totalBytes = _bytesRead > _totalBytes ? null : _totalBytes;
            Progress?.Report(new WriteProgress(WriteStage.Reading, _bytesRead, _totalBytes));
            if (_totalBytes is { } total)
            {
                // Terms are expected to keep coming at the same rate, but the guess is not trusted far.
                double expected = (terms.Limit - _termsBefore) * Math.Min(8, (double)total / _bytesRead);
                terms.Expect((int)Math.Min(1 << 28, _termsBefore + (0.9 * expected)));
            }
        }
    }

    /// <summary>Gives each worker whole files. The error reported is that of the first bad file, whichever was met first.</summary>
    private void ReadSideBySide(Document[] documents, Workers workers)
    {
        var failures = new ExceptionDispatchInfo?[documents.Length];
        try
        {
            workers.ForEach(documents.Length, inParallel: true, (worker, index) =>
            {
                try
                {
                    documents[index].Read(Workers.Alone, _ => SinkOf(worker));
                }
                catch (Exception exception)
                {
                    failures[index] = ExceptionDispatchInfo.Capture(exception);
                    throw;
                }
            });
        }
        catch
        {
            Array.Find(failures, failure => failure is not null)?.Throw();
            throw;
        }
    }

    private QuadSink SinkOf(int worker) =>
        _sinks[worker] ??= new QuadSink(worker == 0 ? terms.Writer : new TermWriter(terms), new KeyBuilder(worker, _sinks.Length));

    private void Summarise(Document[] documents)
    {
        Rules.AddRange(documents.SelectMany(document => document.Rules));
        Prefixes.AddRange(documents.SelectMany(document => document.Prefixes));
        Warnings.AddRange(documents.SelectMany(document => document.Warnings));
        Warnings.AddRange(documents.SelectMany(document => document.Skips.Reported).Take(MaxReportedSkips).Select(Describe));
        Skipped = documents.Sum(document => document.Skips.Count);
        if (Skipped > MaxReportedSkips)
            Warnings.Add($"{Skipped - MaxReportedSkips} more statements were skipped.");

        static string Describe(SyntaxException error) => $"{error.Message} The statement was skipped.";
    }

    private void Deliver()
    {
        var chunks = _chunks;
        (_chunks, _heldBack, HasDelivered) = ([], 0, true);
        deliver(chunks);
    }
}
