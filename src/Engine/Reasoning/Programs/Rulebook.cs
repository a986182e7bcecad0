using Idem.Engine.Equality;
using Idem.Engine.Facts;
using Idem.Engine.Rules;
using Idem.Engine.Terms;

namespace Idem.Engine.Reasoning.Programs;

/// <summary>
/// A program with its sources: the built-in rules, the user's, and the axioms. All of it follows from one version of the graph.
/// </summary>
internal sealed class Rulebook
{
    private const int RulesPerTask = 512;

    private static readonly IEqualityComparer<Rule> SameObject = ReferenceEqualityComparer.Instance;

    private readonly List<Origin> _userRules = [];
    private readonly ShapeCompiler _compiler;
    private readonly BuiltInRules _builtIns;

    /// <summary>Starts with the built-in rules, all queued.</summary>
    public Rulebook(TermDictionary terms, Func<Term, int> idOf, KnowledgeGraphOptions options, BuiltInRules builtIns)
    {
        Program = new RuleProgram(terms, idOf, options);
        Specialiser = new Specialiser(Program);
        Shortcuts = new Shortcuts(Program, Specialiser);
        _compiler = new ShapeCompiler(options, builtIn: false);
        _builtIns = builtIns;
        foreach (var rules in builtIns.Always)
            rules.AddTo(Program);
    }

    public RuleProgram Program { get; }

    public Specialiser Specialiser { get; }

    public Shortcuts Shortcuts { get; }

    /// <summary>Whether ≈1 has joined the program.</summary>
    public bool StoresReflexivity { get; private set; }

    /// <summary>Brings a new rulebook to where it stood when a closure was complete, with nothing queued. It changes no fact.</summary>
    public void Resume(
        FactView facts, Cliques cliques, IReadOnlyCollection<Rule> rules, bool storesReflexivity, CancellationToken cancellation)
    {
        Add(rules, Workers.Alone, _ => Program.IdOf);
        Program.Rewrite(cliques, cliques.All.SelectMany(clique => clique.Members[1..]));
        var finder = new AxiomFinder(Program);
        finder.Look(facts, facts.Limit, cliques, cancellation);
        foreach (var template in Program.Templates.Clauses)
            finder.Evaluate(template);
        Specialiser.Specialise(finder, new RdfLists(facts, cliques, Program));
        if (storesReflexivity)
            AddReflexivity();
        Program.Spellings.CatchUp(facts);
        foreach (var stage in Program.Stages)
            stage.TakeQueued();
    }

    /// <summary>Adds those of the rules that are not in force yet. Workers compile them, each with its own way to get ids.</summary>
    public void Add(IEnumerable<Rule> rules, Workers workers, Func<int, Func<Term, int>> idsFor)
    {
        List<Rule> added = [.. _userRules.Count == 0 ? rules : rules.Except(_userRules.Select(origin => origin.Rule), SameObject)];
        var origins = new Origin[added.Count];
        Action<Clause> add = Program.Add;
        var placing = new Lock();
        workers.ForEachRange(added.Count, RulesPerTask, (worker, first, end) =>
        {
            var idOf = idsFor(worker);
            for (int index = first; index < end; index++)
            {
                origins[index] = new Origin(added[index], RuleKind.User, []);
                foreach (var clause in _compiler.Compile(added[index]))
                    Program.Prepare(clause.Shape, clause.Constants(idOf), origins[index]);
            }

            // While they are still in the cache, and while the other workers go on compiling.
            lock (placing)
            {
                foreach (var origin in origins.AsSpan(first..end))
                    origin.Clauses.ForEach(add);
            }
        });
        _userRules.AddRange(origins);
    }

    /// <summary>Removes the user's rules that are not among these, and returns the clauses that go with them.</summary>
    public List<Clause> KeepOnly(IEnumerable<Rule> rules)
    {
        if (_userRules.Count == 0)
            return [];

        var kept = rules.ToHashSet(SameObject);
        List<Clause> removed = [.. _userRules.Where(origin => !kept.Contains(origin.Rule)).SelectMany(Program.Remove)];
        _userRules.RemoveAll(origin => !kept.Contains(origin.Rule));
        return removed;
    }

    /// <summary>Adds ≈1 if some rule could now match its facts. False if nothing changed.</summary>
    public bool AddReflexivityIfRead() => Program.HasReadSameAs && AddReflexivity();

    private bool AddReflexivity()
    {
        if (StoresReflexivity || _builtIns.Reflexivity is null)
            return false;

        _builtIns.Reflexivity.Value.AddTo(Program);
        return StoresReflexivity = true;
    }
}
