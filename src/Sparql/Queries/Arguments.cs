using System.Collections;
using System.Reflection;
using System.Runtime.CompilerServices;
using Idem.Engine.Expressions;
using Idem.Engine.Terms;
using Idem.Engine.Transactions;
using Idem.Sparql.Syntax;

namespace Idem.Sparql.Queries;

/// <summary>The parameters that a caller gives, as terms.</summary>
internal sealed class Arguments
{
    private static readonly Arguments None = new([]);
    private static readonly GraphLimits AnyLength = new() { MaxTermLength = int.MaxValue };
    private static readonly ConditionalWeakTable<Type, PropertyInfo[]> Properties = [];

    private readonly bool[] _isList;

    private Arguments((string Name, object? Value)[] pairs)
    {
        (Names, Values, Lists) = (new string[pairs.Length], new Term?[pairs.Length], new Term[pairs.Length][]);
        _isList = new bool[pairs.Length];
        for (int index = 0; index < pairs.Length; index++)
        {
            string name = pairs[index].Name.TrimStart('?', '$');
            Names[index] = Names.Contains(name) ? throw Bad(name, "It is given twice.") : name;
            object? value = pairs[index].Value;
            _isList[index] = value is IEnumerable and not (string or byte[]);
            Values[index] = value is null || _isList[index] ? null : ToTerm(name, value);
            Lists[index] = _isList[index] ? ToTerms(name, (IEnumerable)value!) : Values[index] is { } single ? [single] : [];
        }
    }

    public string[] Names { get; }

    /// <summary>The term of each parameter. Null is unbound.</summary>
    public Term?[] Values { get; }

    /// <summary>Each parameter as a list: a single value is a list of one, and null of none.</summary>
    public Term[][] Lists { get; }

    public static Arguments From(object? parameters) => parameters is null ? None : new Arguments(PairsOf(parameters));

    /// <summary>Refuses a value that does not fit the places where the text uses it.</summary>
    public void ThrowIfUnfit(ParameterUse[] uses)
    {
        for (int index = 0; index < uses.Length; index++)
        {
            // A misspelt name would leave its variable free, and a DELETE would then match everything.
            string name = Names[index];
            if (uses[index] == ParameterUse.None)
                throw Bad(name, $"The text has no ${name}.");
            if (_isList[index] && uses[index] != ParameterUse.List)
                throw Bad(name, $"It is a list, which fits only VALUES ?x {{ ${name} }}.");
            if (uses[index].HasFlag(ParameterUse.Count) && !IsCount(Values[index]))
                throw Bad(name, "LIMIT and OFFSET need a whole number that is not negative.");
        }

        static bool IsCount(Term? term) => term is Literal { Value: [_, ..] digits } && digits.All(char.IsAsciiDigit);
    }

    private static (string Name, object? Value)[] PairsOf(object parameters) => parameters switch
    {
        IEnumerable<KeyValuePair<string, object?>> pairs => [.. pairs.Select(pair => (pair.Key, pair.Value))],
        IEnumerable<KeyValuePair<string, Term?>> pairs => [.. pairs.Select(pair => (pair.Key, (object?)pair.Value))],
        IDictionary map when map.Keys.Cast<object>().All(key => key is string) =>
            [.. map.Keys.Cast<string>().Select(key => (key, map[key]))],
        IEnumerable or ValueType or Term or Uri or SparqlOptions => throw new ArgumentException(
            $"Parameters are an object such as new {{ name = \"Ann\" }}, or a dictionary by name, but not a {parameters.GetType().Name}.",
            nameof(parameters)),
        _ => Array.ConvertAll(Properties.GetValue(parameters.GetType(), Readable), member => (member.Name, member.GetValue(parameters))),
    };

    private static PropertyInfo[] Readable(Type type) => Array.FindAll(
        type.GetProperties(BindingFlags.Public | BindingFlags.Instance),
        property => property.GetMethod is { IsPublic: true } && property.GetIndexParameters().Length == 0);

    private static Term[] ToTerms(string name, IEnumerable values) =>
        [.. values.Cast<object?>().Select(value => ToTerm(name, value ?? throw Bad(name, "A list cannot hold null.")))];

    private static Term ToTerm(string name, object value)
    {
        var term = value switch
        {
            Term same => same,
            Uri address => UriText.ToIri(address),
            _ => ClrValues.ToLiteral(value) ?? throw Bad(name, $"A {value.GetType().Name} is no term, string, number, boolean or date."),
        };
        return QuadCheck.Fault(new Quad(Rdf.Nil, Rdf.Type, term), AnyLength) is { } fault ? throw Bad(name, fault) : term;
    }

    private static ArgumentException Bad(string name, string reason) => new($"The parameter '{name}' cannot be used. {reason}");
}
