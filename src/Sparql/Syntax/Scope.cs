using System.Collections.Immutable;
using Idem.Engine.Expressions;

namespace Idem.Sparql.Syntax;

/// <summary>The variables that a pattern may bind (SPARQL 1.1, section 18.2.1), in the order in which they first appear.</summary>
internal sealed class Scope
{
    private readonly OrderedDictionary<Variable, bool> _variables = [];

    public ImmutableArray<Variable> Variables => [.. _variables.Keys];

    public bool Contains(Variable variable) => _variables.ContainsKey(variable);

    /// <summary>Returns false if the operand is no variable, or is in scope already.</summary>
    public bool Add(Operand operand) => operand is Variable variable && _variables.TryAdd(variable, true);

    public void AddAll(IEnumerable<Variable> variables)
    {
        foreach (var variable in variables)
            Add(variable);
    }
}
