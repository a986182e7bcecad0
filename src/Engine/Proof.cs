using Idem.Engine.Explanation.Printing;

namespace Idem;

/// <summary>Why a fact or a violation holds: steps that lead to it from asserted triples. It is immutable.</summary>
public sealed class Proof
{
    internal Proof(Triple? fact, Violation? violation, ProofStep? conclusion)
    {
        (Fact, Violation, Conclusion) = (fact, violation, conclusion);
        Steps = conclusion is null ? [] : InOrder(conclusion).AsReadOnly();
        Asserted = [.. Steps.SelectMany(step => step.Asserted)];
    }

    /// <summary>Whether what was asked about holds. If it does not, there are no steps.</summary>
    [System.Diagnostics.CodeAnalysis.MemberNotNullWhen(true, nameof(Conclusion))]
    public bool Holds => Conclusion is not null;

    /// <summary>The last step, whose premises lead to all the others.</summary>
    public ProofStep? Conclusion { get; }

    /// <summary>Each step once, after its premises.</summary>
    public IReadOnlyList<ProofStep> Steps { get; }

    /// <summary>
    /// The asserted triples that the proof rests on, as they were written, once for each graph that holds them.
    /// Removing one ends this proof, though the fact may have another.
    /// </summary>
    public IReadOnlyList<Quad> Asserted { get; }

    /// <summary>The fact that was asked about, unless it was a violation.</summary>
    internal Triple? Fact { get; }

    internal Violation? Violation { get; }

    /// <summary>The matches that the search looked at, and the facts that it derived.</summary>
    internal long Effort { get; init; }

    /// <summary>The proof as a tree.</summary>
    public override string ToString() => ToString(ProofFormat.Tree);

    /// <summary>The proof as lines of text, in which every control character is escaped.</summary>
    /// <param name="format">The layout.</param>
    /// <param name="prefixes">Namespaces by their prefix, without its colon, with which IRIs are shortened.</param>
    public string ToString(ProofFormat format, IReadOnlyDictionary<string, string>? prefixes = null) => format switch
    {
        ProofFormat.Tree => TreePrinter.Print(this, new Wording(prefixes)),
        ProofFormat.Json => JsonPrinter.Print(this, new Wording(prefixes)),
        ProofFormat.Mermaid => MermaidPrinter.Print(this, new Wording(prefixes)),
        _ => throw new ArgumentOutOfRangeException(nameof(format), format, "The format must be Tree, Json or Mermaid."),
    };

    private static List<ProofStep> InOrder(ProofStep conclusion)
    {
        List<ProofStep> steps = [];
        HashSet<ProofStep> entered = [conclusion];
        var path = new Stack<(ProofStep Step, int Next)>([(conclusion, 0)]);
        while (path.TryPop(out var top))
        {
            var (step, next) = top;
            if (next == step.Premises.Count)
            {
                steps.Add(step);
                continue;
            }

            path.Push((step, next + 1));
            if (entered.Add(step.Premises[next]))
                path.Push((step.Premises[next], 0));
        }

        return steps;
    }
}

/// <summary>The ways to print a <see cref="Proof"/>.</summary>
public enum ProofFormat
{
    /// <summary>Each fact above its premises, for a terminal.</summary>
    Tree,

    /// <summary>A flat list of numbered steps, whose terms are written as in SPARQL results.</summary>
    Json,

    /// <summary>A Mermaid flowchart.</summary>
    Mermaid,
}
