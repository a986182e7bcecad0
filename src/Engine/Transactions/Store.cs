using Idem.Engine.Equality;
using Idem.Engine.Facts;
using Idem.Engine.Reasoning;
using Idem.Engine.RuleSets;
using Idem.Engine.Terms;

namespace Idem.Engine.Transactions;

/// <summary>Everything that the one writer changes in place. Compaction replaces it whole; old snapshots keep the old one alive.</summary>
internal sealed class Store
{
    private const int CopyChunk = 4096;

    private readonly KnowledgeGraphOptions _options;

    // What the store held when nothing in it was garbage that compacting would have dropped.
    private (long Asserted, long DeadRows) _baseline = (-1, 0);
    private int _termsWhenBuilt;

    public Store(KnowledgeGraphOptions options)
        : this(options, new TermDictionary(options.Tuning.InitialSlots))
    {
    }

    private Store(KnowledgeGraphOptions options, TermDictionary terms)
    {
        _options = options;
        Terms = terms;
        Facts = new FactTable(options.Threads, options.Tuning, options.Limits.MaxTriples);
        Assertions = new Assertions(Facts, options);
        Reasoner = new Reasoner(Terms, Facts, options, RuleFiles.For(options));
    }

    public TermDictionary Terms { get; }

    public FactTable Facts { get; }

    public Assertions Assertions { get; }

    public Reasoner Reasoner { get; }

    /// <summary>
    /// Whether so much is dead that building anew costs less than what dead rows and terms have cost since the last time.
    /// </summary>
    public bool NeedsCompaction
    {
        get
        {
            long live = Math.Max(Facts.StoredCount, Facts.AssertedCount) + Assertions.NamedQuads;
            long allowance = live + _options.Tuning.GarbageAllowance;
            long garbage = Math.Max(Facts.RolledBackRows, HasDoubled ? 0 : Facts.DeadRows - _baseline.DeadRows + Assertions.Garbage);
            return garbage > Math.Min(allowance, Math.Max(0, Facts.Room))
                || Terms.Limit > _termsWhenBuilt + (4 * allowance)
                || (!HasDoubled && Reasoner.RowsSkipped > 64 * allowance)
                || Facts.Version > Row.Forever / 2;
        }
    }

    // The rows that a large load outdates would be outdated again in a new store.
    private bool HasDoubled => Facts.AssertedCount > 2 * _baseline.Asserted;

    /// <summary>
    /// The asserted quads with every change so far. Its stored facts are those of the last reasoning, or half maintained.
    /// </summary>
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
        if (HasDoubled)
            (_baseline, Reasoner.RowsSkipped) = ((Facts.AssertedCount, Math.Max(0, Facts.DeadRows)), 0);
        return new Closure(Terms, Facts.Freeze(), Assertions.Freeze(workers), Reasoner.Cliques, _options);
    }

    /// <summary>A new store with the same terms and asserted quads, and no inference.</summary>
    public Store CopyAssertions(Workers workers, CancellationToken cancellation) =>
        new Store(_options, Terms) { _termsWhenBuilt = _termsWhenBuilt }.Fill(Current(workers).AssertedQuads(), workers, cancellation);

    /// <summary>The same without the terms that no asserted quad needs. Every id changes.</summary>
    public Store Compact(Workers workers, CancellationToken cancellation)
    {
        var copy = new Store(_options);
        int[] newIds = new int[Terms.Limit];
        return copy.Fill(Current(workers).AssertedQuads().Select(Translate), workers, cancellation);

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

    private Store Fill(IEnumerable<EncodedQuad> quads, Workers workers, CancellationToken cancellation)
    {
        Assertions.Add([.. quads.Chunk(CopyChunk).Select(chunk => new ArraySegment<EncodedQuad>(chunk))], workers, cancellation);
        return this;
    }
}
