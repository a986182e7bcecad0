using Idem.Engine.Facts;

namespace Idem.Engine.Reasoning.Programs;

/// <summary>
/// The axioms that only abbreviate a path of others, as <c>A subClassOf C</c> does by way of B, or a domain does by way of a
/// superclass. They are stored but not specialised, since the clauses of the path derive all that theirs would.
/// So an ontology costs a clause for each axiom that it states, not for each pair in its hierarchy.
/// </summary>
/// <remarks>
/// A shortcut must never outlive its path. So deleting never spares one, and if it still holds it comes back as a new row;
/// and an axiom that a merge rewrites is specialised again, though its new form may be stored already.
/// </remarks>
internal sealed class Shortcuts(RuleProgram program, Specialiser specialiser)
{
    /// <summary>False once a predicate concerned has another name, under which its facts may be other axioms too.</summary>
    public bool AreSafe => !Predicates.Any(predicate => program.Cliques.Of(predicate) is not null);

    private IEnumerable<int> Predicates =>
        program.Hierarchies.Clauses.Concat(program.Inheritance.Clauses).Select(clause => clause.Head.Predicate);

    /// <summary>Whether a stored fact may have been passed over.</summary>
    public bool MayInclude(Fact fact) =>
        (Concludes(program.Hierarchies, fact) || Concludes(program.Inheritance, fact)) && !specialiser.IsAxiom(fact);

    private static bool Concludes(Stage stage, Fact fact)
    {
        for (int at = 0; at < stage.Clauses.Count; at++)
        {
            if (stage.Clauses[at].Head.Predicate == fact.Predicate)
                return true;
        }

        return false;
    }
}
