using Idem.Engine.Algebra;
using Idem.Engine.Evaluation;
using Idem.Engine.Expressions;
using Idem.Linq.Mapping;
using Idem.Linq.Reading;

namespace Idem.Linq.Translation;

/// <summary>What the stages share while one query is translated.</summary>
/// <param name="model">The mapped types.</param>
/// <param name="view">Which facts the query reads.</param>
/// <param name="refuted">The numbers of the assumptions that have been found not to hold.</param>
internal sealed class Compilation(Model model, GraphView view, IReadOnlyCollection<int> refuted)
{
    private readonly Dictionary<Variable, int> _numbers = [];
    private readonly Dictionary<string, int> _usesOfName = [];
    private readonly Dictionary<Expr, Variable[]> _freeInSubquery = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<object, bool> _assumed = [];

    /// <summary>The one solution that binds nothing.</summary>
    public static Pattern Unit { get; } = new Join([]);

    public static Expr Unbound { get; } = new IdCall("null", (_, _) => 0, []);

    public Model Model => model;

    public GraphView View => view;

    /// <summary>Variables are numbered as they are made, so those of the surrounding query are the ones below some number.</summary>
    public int VariableCount => _numbers.Count;

    public int FunctionCount { get; set; }

    public List<Func<QueryRun, List<Term?>>> Lists { get; } = [];

    /// <summary>What must hold for the translation to be right, by number. Each run checks them first.</summary>
    public List<(int Number, Func<QueryRun, bool> Holds)> Assumptions { get; } = [];

    /// <summary>The expression for each reference that has been followed, so that one path is always one expression.</summary>
    public Dictionary<Expr, Dictionary<PropertyMap, Expr>> References { get; } = new(ReferenceEqualityComparer.Instance);

    public Variable NewVariable(string hint)
    {
        string name = string.Concat(hint.Where(char.IsLetter)) is [var first, .. var rest] ? char.ToLowerInvariant(first) + rest : "x";
        int use = _usesOfName[name] = _usesOfName.GetValueOrDefault(name) + 1;
        var variable = new Variable(use == 1 ? name : $"{name}{use}");
        _numbers[variable] = _numbers.Count;
        return variable;
    }

    public int NumberOf(Variable variable) => _numbers[variable];

    /// <summary>
    /// Asks to rely on something that only a run can check, such as that a value to look up is not null. A run that finds it false
    /// gets a translation in which the same question is answered no.
    /// </summary>
    public bool Assume(object about, Func<QueryRun, bool> holds)
    {
        if (_assumed.TryGetValue(about, out bool granted))
            return granted;

        granted = !refuted.Contains(_assumed.Count);
        if (granted)
            Assumptions.Add((_assumed.Count, holds));
        return _assumed[about] = granted;
    }

    /// <summary>
    /// True for the rows in which a variable is one of the terms that the run lists. The planner may start from the list.
    /// </summary>
    public Expr IsListed(Variable variable, Func<QueryRun, List<Term?>> terms)
    {
        Lists.Add(terms);
        var test = new Exists(new ListParameter(variable, Lists.Count - 1));
        _freeInSubquery[test] = [variable];
        return test;
    }

    /// <summary>
    /// Makes an expression of a pattern whose own variables start at a number. One that is not correlated runs only once.
    /// </summary>
    public Expr Subquery(Pattern pattern, int start, Func<Pattern, Expr> make)
    {
        Variable[] free = [.. Outside(pattern, start)];
        var subquery = make(free.Length == 0 && pattern is not Probe ? new Probe(pattern, [], []) : pattern);
        _freeInSubquery[subquery] = free;
        return subquery;
    }

    /// <summary>The variables of the surrounding query that a pattern reads.</summary>
    public IEnumerable<Variable> Outside(Pattern pattern, int start) =>
        VariablesOf(pattern).Where(variable => NumberOf(variable) < start).Distinct();

    public IEnumerable<Variable> VariablesOf(Expr? expr) => expr switch
    {
        null or Constant or Parameter => [],
        Variable variable => [variable],
        IdCall call => call.Arguments.SelectMany(VariablesOf),
        Call call => call.Arguments.SelectMany(VariablesOf),
        _ => _freeInSubquery[expr],
    };

    public List<Variable> VariablesOf(Pattern root)
    {
        List<Variable> found = [];
        var pending = new Stack<Pattern>([root]);
        while (pending.TryPop(out var pattern))
        {
            var (inputs, expressions) = PartsOf(pattern);
            foreach (var input in inputs)
                pending.Push(input);
            found.AddRange(expressions.SelectMany(VariablesOf));
        }

        return found;
    }

    private static (IEnumerable<Pattern> Inputs, IEnumerable<Expr?> Expressions) PartsOf(Pattern pattern) => pattern switch
    {
        TriplePattern triple => ([], [triple.Subject, triple.Object]),
        PathPattern path => ([], [path.Subject, path.Object]),
        Join join => (join.Parts, []),
        Union union => (union.Branches, []),
        Lateral lateral => ([lateral.Left, lateral.Right], []),
        Filter filter => ([filter.Input], [filter.Condition]),
        Extend extend => ([extend.Input], [extend.Value]),
        Group group => ([group.Input], [.. group.Keys, .. group.Aggregates.Select(aggregate => aggregate.Argument)]),
        OrderBy sort => ([sort.Input], sort.Keys.Select(key => key.Value)),
        Project project => ([project.Input], []),
        Distinct distinct => ([distinct.Input], [.. distinct.Keys ?? []]),
        Slice slice => ([slice.Input], [slice.Offset, slice.Limit]),
        Probe probe => ([], probe.Values),
        IdRows rows => ([], rows.Arguments),
        _ => throw new ArgumentOutOfRangeException(nameof(pattern)),
    };
}
