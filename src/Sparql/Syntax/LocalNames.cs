using Idem.Engine.Expressions;

namespace Idem.Sparql.Syntax;

/// <summary>
/// The variables of a sub-select inside EXISTS. The row being tested reaches every variable of the pattern by name,
/// so those that the sub-select does not project are renamed, and stay its own.
/// </summary>
internal sealed class LocalNames(LocalNames? outer, int serial)
{
    private readonly Dictionary<string, Variable> _variables = [];

    public Variable Resolve(string name) =>
        _variables.TryGetValue(name, out var variable) ? variable : _variables[name] = new Variable($"{name}/{serial}");

    /// <summary>The variable as the query around knows it. Inside it is the same one, unless it was used before it was projected.</summary>
    public Variable Export(string name)
    {
        var variable = outer?.Resolve(name) ?? new Variable(name);
        _variables.TryAdd(name, variable);
        return variable;
    }
}
