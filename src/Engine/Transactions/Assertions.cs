using Idem.Engine.Facts;

namespace Idem.Engine.Transactions;

/// <summary>The writing side of the asserted quads. It keeps the named graphs, and the triples that reasoning reads, in step.</summary>
internal sealed class Assertions(FactTable facts, KnowledgeGraphOptions options)
{
    private readonly FactTable _triples = new(1, options.Tuning, options.Limits.MaxTriples);
    private readonly FactTable _memberships = new(1, options.Tuning, options.Limits.MaxTriples);
    private bool _hasNamedGraphs;

    /// <summary>The triples that reasoning no longer reads as asserted, since it last ran. Some may have been asserted again.</summary>
    public List<Fact> Retracted { get; private set; } = [];

    public long Bytes => _triples.Bytes + _memberships.Bytes;

    /// <summary>Rows that hold no quad any more.</summary>
    public long Garbage => _memberships.Limit - _memberships.StoredCount;

    public long NamedQuads => _memberships.StoredCount;

    /// <summary>Adds quads, on all workers if no named graph is involved. Returns how many were new to their graph.</summary>
    public long Add(IReadOnlyList<ArraySegment<EncodedQuad>> chunks, Workers workers, CancellationToken cancellation)
    {
        long total = chunks.Sum(chunk => (long)chunk.Count);
        _hasNamedGraphs = _hasNamedGraphs || chunks.Any(chunk => NamesAGraph(chunk));
        facts.Expect(total);
        long added = 0;
        workers.ForEach(chunks.Count, inParallel: !_hasNamedGraphs && total > 2 * options.Tuning.ChunkRows, (worker, index) =>
        {
            cancellation.ThrowIfCancellationRequested();
            Interlocked.Add(ref added, _hasNamedGraphs ? chunks[index].Count(Add) : facts.Writers[worker].Assert(chunks[index]));
        });
        return added;
    }

    public bool Add(EncodedQuad quad)
    {
        var (fact, graph) = quad;
        _hasNamedGraphs |= graph != 0;
        int triple = _hasNamedGraphs ? TripleNumber(fact) : 0;
        if (graph == 0 && (triple == 0 || !options.UnionDefaultGraph))
            return facts.Writers[0].Assert(fact);

        bool wasAsserted = options.UnionDefaultGraph && !facts.Writers[0].Assert(fact);
        if (triple == 0)
        {
            _triples.Writers[0].Add(fact);
            triple = TripleNumber(fact);
            if (wasAsserted)
                _memberships.Writers[0].Add(NamedGraphView.Membership(triple, 0));
        }

        return _memberships.Writers[0].Add(NamedGraphView.Membership(triple, graph));
    }

    /// <summary>Removes a quad from exactly the graph that it names. False if it was not there.</summary>
    public bool Remove(EncodedQuad quad, Workers workers)
    {
        var (fact, graph) = quad;
        int triple = TripleNumber(fact);
        if (graph == 0 && (triple == 0 || !options.UnionDefaultGraph))
            return Retract(fact);

        var memberships = Current(workers).Memberships;
        var membership = NamedGraphView.Membership(triple, graph);
        if (triple == 0 || memberships.Find(membership) is not (> 0 and var row))
            return false;

        _memberships.Writers[0].End(row);
        if (options.UnionDefaultGraph && !memberships.Scan(triple, 0, 0).MoveNext())
            Retract(fact);
        return true;
    }

    /// <summary>The named graphs with every change so far.</summary>
    public NamedGraphView Current(Workers workers)
    {
        _triples.Seal(workers);
        _memberships.Seal(workers);
        return new NamedGraphView(_triples.Current, _memberships.Current);
    }

    public NamedGraphView Freeze(Workers workers)
    {
        Current(workers);
        Retracted = Retracted.Count == 0 ? Retracted : [];
        return new NamedGraphView(_triples.Freeze(), _memberships.Freeze());
    }

    public void Commit()
    {
        _triples.Commit();
        _memberships.Commit();
    }

    public void Rollback()
    {
        _triples.Rollback();
        _memberships.Rollback();
        Retracted = [];
    }

    private static bool NamesAGraph(ReadOnlySpan<EncodedQuad> quads)
    {
        foreach (var quad in quads)
        {
            if (quad.Graph != 0)
                return true;
        }

        return false;
    }

    private int TripleNumber(Fact fact) =>
        _triples.NewestRow(fact, fact.Hash()) is not 0 and var row && _triples.Rows[row].IsStored ? row : 0;

    private bool Retract(Fact fact)
    {
        if (!facts.Writers[0].Retract(fact))
            return false;

        Retracted.Add(fact);
        return true;
    }
}
