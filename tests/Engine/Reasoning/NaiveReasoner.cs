using Idem.Engine.Expressions;
using Idem.Engine.Formats.Syntax;
using Idem.Engine.Rules;
using Idem.Engine.Terms;
using Row = System.Collections.Immutable.ImmutableDictionary<Idem.Engine.Expressions.Variable, Idem.Term>;

namespace Idem.Engine.Tests.Reasoning;

/// <summary>
/// The definition of the closure, with no cleverness: every rule and the equality axioms run on every triple until nothing is new.
/// Premises are taken in the order written. It shares only the parser and the builtins with the engine.
/// </summary>
internal sealed class NaiveReasoner(KnowledgeGraphOptions options)
{
    private readonly HashSet<Triple> _triples = [];
    private ILookup<Term, Triple> _byPredicate = Array.Empty<Triple>().ToLookup(triple => triple.Predicate);

    /// <param name="asserted">The data.</param>
    /// <param name="strata">The text of the rules; each may negate and aggregate only what those before it derive.</param>
    public HashSet<Triple> Close(IEnumerable<Triple> asserted, IEnumerable<string> strata)
    {
        _triples.UnionWith(asserted);
        List<Rule> rules = [];
        foreach (string stratum in strata)
        {
            rules.AddRange(RuleParser.Parse($"PREFIX : <{Example.Namespace}>\n{stratum}", "naive", options));
            for (int count = -1; count < _triples.Count;)
            {
                count = _triples.Count;
                _byPredicate = _triples.ToLookup(triple => triple.Predicate);
                _triples.UnionWith([.. rules.SelectMany(Consequences), .. options.Equality == Idem.Equality.Off ? [] : EqualityAxioms()]);
            }
        }

        return _triples;
    }

    public static Term? ValueOf(Operand operand, Row row) =>
        operand is Constant constant ? constant.Term : row.GetValueOrDefault((Variable)operand);

    public static Row? Unify(Row? row, Operand operand, Term? term) =>
        row is null || term is null ? null
        : ValueOf(operand, row) is not { } bound ? row.Add((Variable)operand, term)
        : bound == term ? row
        : null;

    private IEnumerable<Triple> EqualityAxioms()
    {
        var same = _byPredicate[Owl.SameAs].Where(link => link is { Subject: not Literal, Object: not Literal })
            .ToLookup(link => link.Subject, link => link.Object);
        var copies = _triples.SelectMany(triple => same[triple.Subject].Select(name => triple with { Subject = name })
            .Concat(same[triple.Predicate].Select(name => triple with { Predicate = name }))
            .Concat(same[triple.Object].Select(name => triple with { Object = name })));
        var resources =
            _triples.SelectMany(triple => new[] { triple.Subject, triple.Predicate, triple.Object }).Where(term => term is not Literal);
        var reflexive = options.ReflexiveSameAs ? resources : same.Select(links => links.Key);
        return copies.Concat(reflexive.Select(term => new Triple(term, Owl.SameAs, term)));
    }

    private IEnumerable<Triple> Consequences(Rule rule) =>
        from row in Matches(rule.Body, Row.Empty)
        from head in rule.Heads
        select new Triple(ValueOf(head.Subject, row)!, ValueOf(head.Predicate, row)!, ValueOf(head.Object, row)!);

    private IEnumerable<Row> Matches(IEnumerable<Premise> body, Row given) =>
        body.Aggregate<Premise, IEnumerable<Row>>([given], (rows, premise) => rows.SelectMany(row => Extend(row, premise).OfType<Row>()));

    public IEnumerable<Row?> Extend(Row row, Premise premise) => premise switch
    {
        Atom atom =>
            from triple in ValueOf(atom.Predicate, row) is { } predicate
                ? _byPredicate[predicate]
                : _byPredicate.SelectMany(triples => triples)
            select Unify(Unify(Unify(row, atom.Subject, triple.Subject), atom.Predicate, triple.Predicate), atom.Object, triple.Object),
        Condition condition => [Evaluate(new Call(Builtin.And, [condition.Test, condition.Test]), row) == Literal.From(true) ? row : null],
        Assignment assignment => [Unify(row, assignment.Target, Evaluate(assignment.Value, row))],
        Negation negation => [Matches(negation.Body, row).Any() ? null : row],
        _ => Groups(row, (Aggregation)premise),
    };

    private IEnumerable<Row?> Groups(Row outer, Aggregation aggregation)
    {
        foreach (var group in Matches(aggregation.Body, Row.Empty)
            .GroupBy(row => string.Join(' ', aggregation.Keys.Select(key => row[key]))))
        {
            var rows = group.Select(row => row.SetItems(row.Select(pair => KeyValuePair.Create(pair.Key, Canonical(pair.Value)))))
                .DistinctBy(row => string.Join(' ', row.OrderBy(pair => pair.Key.Name))).ToList();
            var result = aggregation.Keys.Aggregate((Row?)outer, (row, key) => Unify(row, key, group.First()[key]));
            foreach (var aggregate in aggregation.Aggregates)
            {
                var accumulator = Accumulators.Create(aggregate, options.Limits);
                foreach (var value in rows.Select(row => aggregate.Argument is null ? null : Evaluate(aggregate.Argument, row))
                    .Order(TermOrder.Instance))
                    accumulator.Add(value, 1);
                result = Unify(result, aggregate.Target, accumulator.Result);
            }

            yield return result;
        }
    }

    private Term Canonical(Term term) =>
        term is Literal || options.Equality == Idem.Equality.Off ? term
        : _byPredicate[Owl.SameAs].Where(link => link.Subject == term && link.Object is not Literal)
            .Select(link => link.Object).Append(term)
            .OrderBy(name => name.Value.StartsWith("http://www.w3.org/", StringComparison.Ordinal) ? 0 : name is Iri ? 1 : 2)
            .ThenBy(name => name.Value, StringComparer.Ordinal).First();

    private Term? Evaluate(Expr expr, Row row)
    {
        List<Variable> variables = [.. row.Keys];
        return new ExprCompiler(options, variables.IndexOf).Compile(expr)
            .Evaluate(new Values([.. variables.Select(variable => row[variable])]));
    }

    private sealed class Values(Term[] terms) : Bindings
    {
        public override Term this[int slot] => terms[slot];
    }
}
