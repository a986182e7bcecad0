using Microsoft.Extensions.Logging;

namespace Idem;

/// <summary>
/// A function of the host, called from rules and SPARQL. It returns null for an error, and may run on many threads at once.
/// </summary>
public delegate Term? GraphFunction(ReadOnlySpan<Term> arguments);

/// <summary>The settings of a graph. The graph takes a copy, so later changes do not reach it.</summary>
public sealed partial class KnowledgeGraphOptions
{
    /// <summary>The built-in rules. The default is OWL 2 RL.</summary>
    public Reasoning Reasoning { get; set; }

    /// <summary>How <c>owl:sameAs</c> is handled. The default is rewriting.</summary>
    public Equality Equality { get; set; }

    /// <summary>Whether every resource in a fact is <c>owl:sameAs</c> itself (the default), or only linked ones are.</summary>
    public bool ReflexiveSameAs { get; set; } = true;

    /// <summary>Whether the default graph is the union of all graphs (the default), or a separate graph.</summary>
    public bool UnionDefaultGraph { get; set; } = true;

    /// <summary>Whether named equivalent classes and properties join one clique, and so share their labels too.</summary>
    public bool MergeEquivalentTerms { get; set; }

    /// <summary>What happens to a write that makes the graph inconsistent.</summary>
    public OnInconsistency OnInconsistency { get; set; }

    /// <summary>IRI prefixes, best first, from which a clique's canonical name is chosen.</summary>
    public IList<string> PreferredNamespaces { get; set; } = [];

    /// <summary>Language tags, best first, by which a single-valued property chooses among several values.</summary>
    public IList<string> PreferredLanguages { get; set; } = [];

    /// <summary>How many threads load and reason. The default is one for each processor.</summary>
    public int Threads { get; set; } = Environment.ProcessorCount;

    /// <summary>A write that would give one thing more names than this is refused. The default is no limit.</summary>
    public int? MaxCliqueSize { get; set; }

    /// <summary>Whether each write measures the time and derivations of each rule. Reasoning is slower with it.</summary>
    public bool ProfileRules { get; set; }

    /// <summary>The sizes past which input is refused.</summary>
    public GraphLimits Limits { get; set; } = new();

    /// <summary>Where warnings and the record of writes go.</summary>
    public ILoggerFactory? LoggerFactory { get; set; }

    internal Dictionary<Iri, GraphFunction> Functions { get; private set; } = [];

    /// <summary>Immutable settings of the sibling packages, by their type.</summary>
    internal Dictionary<Type, object> Extensions { get; private set; } = [];

    internal Tuning Tuning { get; set; } = new();

    /// <summary>
    /// Makes a C# function callable from rules and SPARQL by an IRI. In a rule it must give the same result for the same arguments.
    /// </summary>
    public KnowledgeGraphOptions AddFunction(string iri, GraphFunction function)
    {
        ArgumentNullException.ThrowIfNull(function);
        Functions[new Iri(iri)] = function;
        return this;
    }

    /// <summary>What is wrong with the settings, a sentence for each.</summary>
    internal IEnumerable<string> Problems()
    {
        if (!Enum.IsDefined(Reasoning))
            yield return $"{nameof(Reasoning)} must be OwlRl, Rdfs or None.";
        if (!Enum.IsDefined(Equality))
            yield return $"{nameof(Equality)} must be Rewrite, Axioms or Off.";
        if (!Enum.IsDefined(OnInconsistency))
            yield return $"{nameof(OnInconsistency)} must be Report or Reject.";
        if (Threads is < 1 or > 1024)
            yield return $"{nameof(Threads)} must be between 1 and 1024, but is {Threads}.";
        if (MaxCliqueSize < 1)
            yield return $"{nameof(MaxCliqueSize)} must be at least 1, but is {MaxCliqueSize}.";
        if (MergeEquivalentTerms && Equality == Equality.Off)
            yield return $"{nameof(MergeEquivalentTerms)} needs equality, but {nameof(Equality)} is Off.";
        foreach (string problem in Limits.Problems())
            yield return problem;
    }

    internal KnowledgeGraphOptions Copy()
    {
        var copy = (KnowledgeGraphOptions)MemberwiseClone();
        copy.PreferredNamespaces = [.. PreferredNamespaces];
        copy.PreferredLanguages = [.. PreferredLanguages];
        copy.AllowedLoadLocations = [.. AllowedLoadLocations];
        copy.Limits = Limits with { };
        copy.Functions = new(Functions);
        copy.Extensions = new(Extensions);
        return copy;
    }
}
