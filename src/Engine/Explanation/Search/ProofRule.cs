using Idem.Engine.Expressions;
using Idem.Engine.Facts;
using Idem.Engine.Reasoning.Programs;
using Idem.Engine.Rules;
using Idem.Engine.Terms;

namespace Idem.Engine.Explanation.Search;

/// <summary>The axioms that a built-in rule is specialised against.</summary>
/// <param name="Template">The rule.</param>
/// <param name="Registers">The match of its pattern.</param>
/// <param name="Cells">The list that it reads, if any.</param>
/// <param name="Members">The places in the list of the members that the specialised rule is about.</param>
internal sealed record Axioms(Template Template, int[] Registers, Cell[] Cells, int[] Members)
{
    public IEnumerable<Fact> Facts => Template.Pattern.Shape.Body.Atoms.Select(atom => atom.Read(Registers));

    public int TermOf(Parameter parameter) =>
        parameter.Index < Registers.Length ? Registers[parameter.Index] : Cells[Members[parameter.Index - Registers.Length]].First.Object;
}

/// <summary>
/// One head of a rule, ready to be matched backwards. Unlike a <see cref="Clause"/> it keeps which term of an axiom is which variable,
/// since a proof must show that their names agree.
/// </summary>
internal sealed class ProofRule(Rule rule, bool isBuiltIn, CompiledRule compiled, Axioms? axioms, RuleProgram program)
{
    public Rule Rule => rule;

    public bool IsBuiltIn => isBuiltIn;

    public CompiledRule Compiled { get; } = compiled;

    public Shape Shape => Compiled.Shape;

    public Axioms? Axioms { get; } = axioms;

    public RuleProgram Program { get; } = program;

    /// <summary>The representatives of its constants, by register.</summary>
    public int[] Constants { get; } = Array.ConvertAll(compiled.Operands[..compiled.Shape.Constants], operand => operand switch
    {
        Constant constant => program.Cliques.Representative(program.IdOf(constant.Term)),
        Parameter { Index: >= 0 } parameter => program.Cliques.Representative(axioms!.TermOf(parameter)),
        _ => TermId.None,
    });

    public RuleLayout Layout => field ??= new RuleLayout(this, Program);

    /// <summary>The constant in a register, or the wildcard for a variable.</summary>
    public int TermIn(int register) => register < Constants.Length ? Constants[register] : TermId.None;
}
