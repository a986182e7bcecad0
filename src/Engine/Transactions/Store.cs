using Idem.Engine.Equality;
using Idem.Engine.Facts;
using Idem.Engine.Reasoning;
using Idem.Engine.Terms;

namespace Idem.Engine.Transactions;

/// <summary>Everything that the one writer changes in place. Compaction replaces it whole; old snapshots keep the old one alive.</summary>
internal sealed class Store
{
    private const int CopyChunk = 4096;

    private readonly KnowledgeGraphOptions _options;
    private int _termsWhenBuilt;

    public Store(KnowledgeGraphOptions options)
    {
        _options = options;
        Terms = new TermDictionary(options.Tuning.InitialSlots);
        Facts = new FactTable(options.Threads, options.Tuning, options.Limits.MaxTriples);
        Assertions = new Assertions(Facts, options);
        Reasoner = new Reasoner(Terms, Facts, options);
    }

    public TermDictionary Terms { get; }

    public FactTable Facts { get; }

    public Assertions Assertions { get; }

    public Reasoner Reasoner { get; }

    /// <summary>Whether so much is dead that building anew costs less than what dead rows and terms have cost since the last time.</summary>
    public bool NeedsCompaction
    {
        get
        {
            long live = Math.Max(Facts.StoredCount, Facts.AssertedCount) + Assertions.NamedQuads;
            long allowance = live + _options.Tuning.GarbageAllowance;
            return Facts.DeadRows + Assertions.Garbage > allowance
                || Terms.Limit > _termsWhenBuilt + (4 * allowance)
                || Reasoner.RowsSkipped > 64 * allowance
                || Facts.Version > Row.Forever / 2;
        }
    }

    /// <summary>The asserted quads with every change so far. Its stored facts are those of the last reasoning, or half maintained.</summary>
    public Closure Current(Workers workers)
    {
        Facts.Seal(workers);
        return new Closure(Terms, Facts.Current, Assertions.Current(workers), Reasoner.Cliques, _options);
    }

    public Closure Freeze(Workers workers)
    {
        Facts.Seal(workers);
        if (_termsWhenBuilt == 0)
            _termsWhenBuilt = Terms.Limit;
        return new Closure(Terms, Facts.Freeze(), Assertions.Freeze(workers), Reasoner.Cliques, _options);
    }

    /// <summary>A new store with the same asserted quads, and no term, row or inference besides.</summary>
    public Store CopyAssertions(Workers workers, CancellationToken cancellation)
    {
        var copy = new Store(_options);
        int[] newIds = new int[Terms.Limit];
        var chunks = Current(workers).AssertedQuads().Select(Translate).Chunk(CopyChunk).Select(chunk => new ArraySegment<EncodedQuad>(chunk));
        copy.Assertions.Add([.. chunks], workers, cancellation);
        return copy;

        EncodedQuad Translate(EncodedQuad quad) =>
            new(new Fact(NewId(quad.Fact.Subject), NewId(quad.Fact.Predicate), NewId(quad.Fact.Object)), NewId(quad.Graph));

        int NewId(int id) => id == 0 || newIds[id] != 0 ? newIds[id] : newIds[id] = copy.Terms.Writer.Intern(Terms.KeyOf(id));
    }

    public void Commit()
    {
        Facts.Commit();
        Assertions.Commit();
        Reasoner.Commit();
    }

    public void Rollback()
    {
        Facts.Rollback();
        Assertions.Rollback();
        Reasoner.Rollback();
    }
}
