using System.Text;

namespace Idem.Engine.Tests.Reasoning;

/// <summary>
/// A graph that takes random writes, beside plain lists of what is asserted, from which its closure can be computed anew.
/// </summary>
internal sealed class Scenario
{
    private readonly RandomWorld _world;
    private readonly Flavour _flavour;
    private readonly KnowledgeGraphOptions _options;
    private readonly StringBuilder _history = new();
    private readonly HashSet<Triple> _axiomatic;
    private List<Triple> _triples = [];
    private List<(int Stratum, string Text)> _rules = [];

    public Scenario(int seed, Flavour flavour, int threads, Idem.Equality equality = Idem.Equality.Rewrite)
    {
        (_world, _flavour) = (new RandomWorld(seed, flavour), flavour);
        _options = new KnowledgeGraphOptions
        {
            Reasoning = UsesOwl ? Idem.Reasoning.OwlRl : Idem.Reasoning.None,
            Equality = equality,
            Threads = threads,
            ReflexiveSameAs = seed % 4 != 0,

            // Most deletions stay incremental, some run out of budget midway, and some graphs are compacted often.
            Tuning = Example.Tiny(seed) with
            {
                DeletionAllowance = seed % 7 == 0 ? 0 : int.MaxValue,
                GarbageAllowance = seed % 5 == 0 ? 0 : 50_000,
            },
        };
        Graph = new KnowledgeGraph(_options);
        _axiomatic = [.. Graph.Expanded()];
        Note($"seed {seed}, {flavour}, {threads} threads, {equality}", seed);
    }

    public KnowledgeGraph Graph { get; }

    public RandomWorld World => _world;

    public IReadOnlyList<Triple> Asserted => _triples;

    public bool UsesOwl => _flavour is Flavour.Owl or Flavour.Hierarchies;

    public Task StartAsync() => Graph.WriteAsync(transaction =>
    {
        foreach (var triple in Example.Triples(RandomWorld.Fixture))
            transaction.Add(triple);
        for (int count = _world.Random.Next(8, 24); count > 0; count--)
            AddTriples(transaction);
        for (int count = _world.Random.Next(UsesOwl ? 2 : 7); count > 0; count--)
            AddRule(transaction);
        return Task.CompletedTask;
    });

    /// <summary>One transaction of a few changes, which now and then reasons midway, or is rolled back after reasoning.</summary>
    public async Task ChangeAsync()
    {
        var (triples, rules) = (_triples.ToList(), _rules.ToList());
        await using var transaction = await Graph.BeginTransactionAsync();
        _history.Append("begin\n");
        do
        {
            Change(transaction);
            if (_world.Chance(6))
                Note("snapshot", transaction.Snapshot());
        }
        while (_world.Chance(2));

        if (_world.Chance(8))
        {
            Note("rollback", transaction.Snapshot());
            (_triples, _rules) = (triples, rules);
        }
        else
        {
            await transaction.CommitAsync();
        }
    }

    public HashSet<Triple> NaiveClosure()
    {
        var strata = Enumerable.Range(0, 4)
            .Select(stratum => string.Join('\n', _rules.Where(rule => rule.Stratum == stratum).Select(rule => rule.Text)));
        var asserted = _triples.Concat(Example.Triples(RandomWorld.Fixture)).Concat(_axiomatic);
        return new NaiveReasoner(_options).Close(asserted, UsesOwl ? [NaiveOwl.Rules + strata.First()] : strata);
    }

    /// <summary>A new graph with the same triples and rules.</summary>
    public async Task<KnowledgeGraph> RebuildAsync(Idem.Equality equality, Action<KnowledgeGraphOptions>? configure = null)
    {
        var options = _options.Copy();
        (options.Equality, options.Threads, options.Tuning) = (equality, 1, new Tuning());
        configure?.Invoke(options);
        var graph = await Example.GraphAsync(RandomWorld.Fixture, "", options);

        // One text for each rule, as in the writes, so that the rules get the same names.
        await graph.WriteAsync(transaction =>
        {
            _rules.ForEach(rule => transaction.AddRules(Example.Prefixes + rule.Text));
            return Task.CompletedTask;
        });
        await graph.AddAsync(_triples);
        return graph;
    }

    public override string ToString() => _history.ToString().Replace(Example.Namespace, "", StringComparison.Ordinal);

    private void Change(GraphTransaction transaction)
    {
        switch (_world.Random.Next(10))
        {
            case 0:
                AddRule(transaction);
                break;
            case 1 when _rules.Count > 0:
                var rule = _world.Pick(_rules);
                _rules.RemoveAll(other => other.Text == rule.Text);
                Note($"- {rule.Text}", transaction.RemoveRules(Example.Prefixes + rule.Text));
                break;
            case < 7 when _triples.Count > 8:
                var triple = _world.Pick(_triples);
                _triples.Remove(triple);
                Note($"- {triple}", transaction.Remove(triple)).ShouldBeTrue();
                break;
            default:
                AddTriples(transaction);
                break;
        }
    }

    private void AddTriples(GraphTransaction transaction)
    {
        foreach (var triple in _world.NextTriples())
        {
            if (Note($"+ {triple}", transaction.Add(triple)))
                _triples.Add(triple);
        }
    }

    private void AddRule(GraphTransaction transaction)
    {
        var rule = _world.NextRule();
        _rules.Add(rule);
        Note($"+ {rule.Text}", transaction.AddRules(Example.Prefixes + rule.Text));
    }

    private T Note<T>(string step, T result)
    {
        _history.Append(step).Append('\n');
        return result;
    }
}
