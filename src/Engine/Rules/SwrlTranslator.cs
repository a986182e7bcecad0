using System.Collections.Immutable;
using Idem.Engine.Expressions;
using Idem.Engine.Terms;

namespace Idem.Engine.Rules;

/// <summary>Turns one <c>swrl:Imp</c> into a rule. A <see cref="FormatException"/> says why it cannot be run.</summary>
internal sealed class SwrlTranslator(AssertedGraph graph)
{
    private readonly Dictionary<Term, Variable> _variables = [];

    public Rule Translate(Term node, string name)
    {
        var body = AtomsOf(node, "body");
        List<Premise> premises = [.. body.Select(TripleOf).OfType<Atom>()];
        var others = body.Where(atom => TripleOf(atom) is null).ToLookup(atom => KindOf(atom) == "BuiltinAtom");
        premises.AddRange(Schedule([.. others[true].Select(CallOf)], [.. premises.SelectMany(Premises.SharedVariables)]));
        premises.AddRange(others[false].Select(atom => new Condition(InRange(Argument(atom, "argument1"), One(atom, "dataRange")))));

        var heads = AtomsOf(node, "head")
            .Select(atom => TripleOf(atom) ?? throw new FormatException($"Its head has a swrl:{KindOf(atom)}."));
        var rule = new Rule(name, [.. heads], [.. premises]);
        if (rule is { Heads: [], Body: [] })
            throw new FormatException("It has no atoms.");
        if (RuleSafety.FindFault(rule, bound: []) is { } fault)
            throw new FormatException($"No atom of its body gives {fault.Mention} a value.");
        return rule;
    }

    /// <summary>A builtin whose first argument is still free binds it. Once that has a value, a builtin compares the two.</summary>
    private static IEnumerable<Premise> Schedule(List<SwrlCall> calls, HashSet<Variable> bound)
    {
        while (calls.Count > 0)
        {
            // If none is ready, the rule is unsafe, whichever is taken.
            int next = Math.Max(0, calls.FindIndex(call => call.Value.Variables().All(bound.Contains)));
            var (result, value) = calls[next];
            calls.RemoveAt(next);
            yield return result is null ? new Condition(value)
                : result is Variable target && bound.Add(target) ? new Assignment(value, target)
                : new Condition(new Call(Builtin.Equal, [result, value]));
        }
    }

    private List<Term> AtomsOf(Term rule, string side) => graph.Objects(rule, SwrlRules.Namespace + side) switch
    {
        [var list] => MembersOf(list),
        _ => throw new FormatException($"It needs exactly one swrl:{side}."),
    };

    private List<Term> MembersOf(Term list) =>
        graph.Members(list) ?? throw new FormatException("One of its lists is not a well-formed RDF list.");

    private Term One(Term atom, string property) =>
        graph.Objects(atom, SwrlRules.Namespace + property) is [var value]
            ? value
            : throw new FormatException($"An atom needs exactly one swrl:{property}.");

    private string KindOf(Term atom) =>
        graph.Objects(atom, Rdf.Type.Value)
            .Where(type => type.Value.StartsWith(SwrlRules.Namespace, StringComparison.Ordinal))
            .Select(type => type.Value[SwrlRules.Namespace.Length..])
            .FirstOrDefault(kind => kind != "Atom") ?? throw new FormatException("One of its atoms has no SWRL type.");

    /// <summary>The triple that an atom stands for, or null if it is a builtin or a data range.</summary>
    private Atom? TripleOf(Term atom) => KindOf(atom) switch
    {
        "ClassAtom" => new Atom(Argument(atom, "argument1"), new Constant(Rdf.Type), new Constant(One(atom, "classPredicate"))),
        "IndividualPropertyAtom" or "DatavaluedPropertyAtom" => Link(atom, One(atom, "propertyPredicate")),
        "SameIndividualAtom" => Link(atom, Owl.SameAs),
        "DifferentIndividualsAtom" => Link(atom, Owl.DifferentFrom),
        "BuiltinAtom" or "DataRangeAtom" => null,
        var other => throw new FormatException($"swrl:{TermText.EscapeString(other)} is not a kind of atom."),
    };

    private Atom Link(Term atom, Term property)
    {
        var (first, second) = (Argument(atom, "argument1"), Argument(atom, "argument2"));
        return property is BlankNode && graph.Objects(property, Owl.Namespace + "inverseOf") is [var inverse]
            ? new Atom(second, new Constant(inverse), first)
            : new Atom(first, new Constant(property), second);
    }

    private SwrlCall CallOf(Term atom) =>
        SwrlBuiltins.Translate(One(atom, "builtin"), [.. MembersOf(One(atom, "arguments")).Select(OperandOf)]);

    private Operand Argument(Term atom, string property) => OperandOf(One(atom, property));

    private Operand OperandOf(Term term)
    {
        if (_variables.TryGetValue(term, out var known))
            return known;
        if (!graph.Objects(term, Rdf.Type.Value).Contains(new Iri(SwrlRules.Namespace + "Variable")))
            return new Constant(term);

        string local = term is Iri ? term.Value[(term.Value.AsSpan().LastIndexOfAny('#', '/', ':') + 1)..] : "";
        var variable = new Variable(local.Length > 0 && local.All(char.IsAsciiLetterOrDigit) ? local : "v");
        return _variables[term] = _variables.ContainsValue(variable) ? new Variable($"{variable.Name}_{_variables.Count}") : variable;
    }

    /// <summary>The test for a datatype, an enumeration, or a datatype with facets such as <c>xsd:integer[&gt;= 18]</c>.</summary>
    private Expr InRange(Operand value, Term range)
    {
        if (graph.Objects(range, Owl.Namespace + "oneOf") is [var choices])
            return new Call(Builtin.In, [value, .. MembersOf(choices).Select(choice => new Constant(choice))]);
        if (graph.Objects(range, Owl.Namespace + "onDatatype") is [Iri datatype]
            && graph.Objects(range, Owl.Namespace + "withRestrictions") is [var facets])
        {
            var tests = MembersOf(facets).Select(facet => Meets(value, facet));
            return new Call(Builtin.And, [SwrlBuiltins.InDatatype(value, datatype), .. tests]);
        }

        return range is Iri named
            ? SwrlBuiltins.InDatatype(value, named)
            : throw new FormatException("A data range must be a datatype, an owl:oneOf or a datatype with facets.");
    }

    private Call Meets(Operand value, Term facet)
    {
        var length = new Call(Builtin.StrLen, [value]);
        ImmutableArray<(string Name, Builtin Comparison, Expr Measure)> known =
        [
            ("minInclusive", Builtin.GreaterOrEqual, value), ("minExclusive", Builtin.Greater, value),
            ("maxInclusive", Builtin.LessOrEqual, value), ("maxExclusive", Builtin.Less, value),
            ("length", Builtin.Equal, length), ("minLength", Builtin.GreaterOrEqual, length), ("maxLength", Builtin.LessOrEqual, length),
        ];
        foreach (var (name, comparison, measure) in known)
        {
            if (graph.Objects(facet, Xsd.Namespace + name) is [var bound])
                return new Call(comparison, [measure, new Constant(bound)]);
        }

        return graph.Objects(facet, Xsd.Namespace + "pattern") is [var pattern]
            ? new Call(Builtin.Regex, [new Call(Builtin.Str, [value]), new Constant(new Literal($"^({pattern.Value})$"))])
            : throw new FormatException("A facet must be a bound, a length or a pattern.");
    }
}
