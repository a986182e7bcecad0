using System.Collections;
using System.Reflection;
using System.Runtime.CompilerServices;
using Idem.Engine.Expressions;
using Idem.Engine.Terms;
using Idem.Engine.Transactions;

namespace Idem.Sparql.Queries;

/// <summary>The parameters that a caller gives, as terms. A null one is unbound.</summary>
internal sealed record Arguments(string[] Names, Term?[] Values)
{
    private static readonly Arguments None = new([], []);
    private static readonly GraphLimits AnyLength = new() { MaxTermLength = int.MaxValue };
    private static readonly ConditionalWeakTable<Type, PropertyInfo[]> Properties = [];

    public static Arguments From(object? parameters)
    {
        if (parameters is null)
            return None;

        var pairs = PairsOf(parameters);
        var arguments = new Arguments(new string[pairs.Length], new Term?[pairs.Length]);
        for (int index = 0; index < pairs.Length; index++)
        {
            string name = pairs[index].Name.TrimStart('?', '$');
            arguments.Names[index] = arguments.Names.Contains(name) ? throw Bad(name, "It is given twice.") : name;
            arguments.Values[index] = ToTerm(name, pairs[index].Value);
        }

        return arguments;
    }

    private static (string Name, object? Value)[] PairsOf(object parameters) => parameters switch
    {
        IEnumerable<KeyValuePair<string, object?>> pairs => [.. pairs.Select(pair => (pair.Key, pair.Value))],
        IEnumerable<KeyValuePair<string, Term?>> pairs => [.. pairs.Select(pair => (pair.Key, (object?)pair.Value))],
        IDictionary map when map.Keys.Cast<object>().All(key => key is string) => [.. map.Keys.Cast<string>().Select(key => (key, map[key]))],
        IEnumerable or ValueType or Term or Uri or SparqlOptions => throw new ArgumentException(
            $"Parameters are an object such as new {{ name = \"Ann\" }}, or a dictionary by name, but not a {parameters.GetType().Name}.",
            nameof(parameters)),
        _ => Array.ConvertAll(Properties.GetValue(parameters.GetType(), Readable), member => (member.Name, member.GetValue(parameters))),
    };

    private static PropertyInfo[] Readable(Type type) => Array.FindAll(
        type.GetProperties(BindingFlags.Public | BindingFlags.Instance),
        property => property.GetMethod is { IsPublic: true } && property.GetIndexParameters().Length == 0);

    private static Term? ToTerm(string name, object? value)
    {
        var term = value switch
        {
            null or Term => (Term?)value,
            Uri address => UriText.ToIri(address),
            _ => ClrValues.ToLiteral(value) ?? throw Bad(name, $"A {value.GetType().Name} is no term, string, number, boolean or date."),
        };
        return term is not null && QuadCheck.Fault(new Quad(Rdf.Nil, Rdf.Type, term), AnyLength) is { } fault ? throw Bad(name, fault) : term;
    }

    private static ArgumentException Bad(string name, string reason) => new($"The parameter '{name}' cannot be used. {reason}");
}
