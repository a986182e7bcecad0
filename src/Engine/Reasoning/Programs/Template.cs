using System.Collections.Concurrent;
using System.Collections.Immutable;
using Idem.Engine.Expressions;
using Idem.Engine.Rules;
using Idem.Engine.Terms;

namespace Idem.Engine.Reasoning.Programs;

/// <summary>
/// A built-in rule that joins axioms with data, split in two: a pattern that finds the axioms, and the rest, which becomes a clause
/// for each match. So <c>cax-sco</c> runs as <c>D[?x] :- C[?x]</c>. It holds no ids, and every graph shares it.
/// </summary>
internal sealed class Template
{
    // Beyond this, the compiled rules for a list length are not kept.
    private const int LongestCachedList = 64;

    private readonly ImmutableArray<Premise> _rest;
    private readonly Atom[] _listAtoms;
    private readonly ConcurrentDictionary<int, CompiledRule[]> _instances = [];

    private Template(Rule rule, ImmutableArray<Premise> axioms)
    {
        Rule = rule;
        Pattern = ShapeCompiler.BuiltIn.Compile(head: null, axioms);
        _listAtoms = [.. rule.Body.OfType<Atom>().Where(atom => Magic.ReadsList(atom.Predicate))];
        _rest = [.. rule.Body.Except(axioms).Except(_listAtoms)];
        ListRegister = _listAtoms.Length == 0 ? 0 : Array.IndexOf(Pattern.Operands, _listAtoms[0].Subject);
        ListUse = _listAtoms.Length == 0 ? null : (Iri)((Constant)_listAtoms[^1].Predicate).Term;
    }

    public Rule Rule { get; }

    /// <summary>The atoms about axioms, as a constraint whose matches are wanted.</summary>
    public CompiledRule Pattern { get; }

    /// <summary>The register of the pattern that holds the head of a list, or 0.</summary>
    public int ListRegister { get; }

    /// <summary>How the list is read: one of the predicates of <see cref="Magic"/>.</summary>
    public Iri? ListUse { get; }

    /// <summary>Splits a rule, or returns null if it is about axioms alone or data alone.</summary>
    public static Template? Of(Rule rule)
    {
        var atoms = rule.Body.OfType<Atom>().Where(IsAboutAxioms).ToList();
        var bound = atoms.SelectMany(OperandsOf).ToHashSet();
        var conditions = rule.Body.OfType<Condition>().Where(condition => bound.IsSupersetOf(condition.Test.Variables()));
        return atoms.Count == 0 || atoms.Count == rule.Body.OfType<Atom>().Count() ? null : new Template(rule, [.. atoms, .. conditions]);
    }

    /// <summary>
    /// The rule that a match leaves, one for each head. Its parameters are the registers of the pattern, then so many members of the list.
    /// </summary>
    public CompiledRule[] Instances(int members) => members > LongestCachedList
        ? Compile(members)
        : _instances.GetOrAdd(members, static (count, template) => template.Compile(count), this);

    private static bool IsAboutAxioms(Atom atom) =>
        atom.Predicate is Constant { Term: Iri predicate }
        && !predicate.Value.StartsWith(Magic.Namespace, StringComparison.Ordinal)
        && predicate != Owl.SameAs
        && predicate != Owl.DifferentFrom
        && (predicate != Rdf.Type || (atom.Object is Constant { Term: var type } && type != Owl.Nothing));

    private static Operand[] OperandsOf(Atom atom) => [atom.Subject, atom.Predicate, atom.Object];

    private static Atom Substitute(Atom atom, Func<Operand, Operand> map) => new(map(atom.Subject), map(atom.Predicate), map(atom.Object));

    private CompiledRule[] Compile(int members)
    {
        var body = ListUse == Magic.EveryMember || ListUse == Magic.Chain ? RepeatForEach(members) : _rest;
        body = [.. body.Select(premise => premise is Atom atom ? Substitute(atom, Fill) : FillCondition((Condition)premise))];
        return Rule.Heads.IsEmpty
            ? [ShapeCompiler.BuiltIn.Compile(head: null, body, Enumerable.Range(0, members).Select(Member))]
            : [.. Rule.Heads.Select(head => ShapeCompiler.BuiltIn.Compile(Substitute(head, Fill), body))];

        Premise FillCondition(Condition condition) =>
            new Condition(condition.Test.Rewrite(node => node is Variable variable ? Fill(variable) : null));
    }

    private Operand Fill(Operand operand) =>
        operand is not Variable ? operand
        : Array.IndexOf(Pattern.Operands, operand) is >= 0 and var register ? new Parameter(register)
        : Array.FindIndex(_listAtoms, atom => atom.Object == operand) is >= 0 and var index ? Member(index)
        : operand;

    private Operand Member(int index) => new Parameter(Pattern.Operands.Length + index);

    /// <summary>Writes the atoms about the member out once for each member, each time with variables of their own.</summary>
    private ImmutableArray<Premise> RepeatForEach(int members)
    {
        var member = _listAtoms[0].Object;
        var repeated =
            _rest.OfType<Atom>().Where(atom => OperandsOf(atom).Contains(member) || atom.Predicate == new Constant(Magic.Value)).ToList();
        var once = _rest.Except(repeated).ToList();
        var shared = once.OfType<Atom>().Concat(Rule.Heads).SelectMany(OperandsOf).Concat(Pattern.Operands).ToHashSet();
        return [.. once, .. Enumerable.Range(0, members).SelectMany(index => repeated.Select(atom => Copy(atom, index)))];

        Atom Copy(Atom atom, int index) => ListUse == Magic.Chain
            ? new Atom(index == 0 ? atom.Subject : Joint(index), Member(index), index == members - 1 ? atom.Object : Joint(index + 1))
            : Substitute(atom, operand => operand == member ? Member(index) : Own(operand, index));

        Operand Own(Operand operand, int index) =>
            operand is Variable own && !shared.Contains(own) ? new Variable($"{own.Name} {index}") : operand;

        static Variable Joint(int index) => new($"joint {index}");
    }
}
