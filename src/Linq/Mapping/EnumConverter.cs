using System.Reflection;
using Idem.Engine.Expressions;

namespace Idem.Linq.Mapping;

/// <summary>
/// Reads a member of an enum from its name, its number, its <see cref="RdfValueAttribute"/>, or an IRI that ends in its name.
/// </summary>
internal sealed class EnumConverter : ValueConverter
{
    private readonly Dictionary<Iri, object> _byIri = [];
    private readonly Dictionary<string, object> _byLocalName = [];
    private readonly Dictionary<object, Iri> _iris = [];

    public EnumConverter(Type type)
        : base(type)
    {
        foreach (var field in type.GetFields(BindingFlags.Public | BindingFlags.Static))
        {
            object member = field.GetValue(null)!;
            string place = $"{type.Name}.{field.Name}";
            if (field.GetCustomAttribute<RdfValueAttribute>() is not { } attribute)
                _byLocalName[field.Name] = member;
            else if (!_byIri.TryAdd(_iris[member] = Declarations.CheckIri(attribute.Iri, place), member))
                throw Declarations.Error(place, "Another member has the same IRI.");
        }
    }

    public override object? Read(Term term) => term is Iri iri
        ? _byIri.GetValueOrDefault(iri) ?? _byLocalName.GetValueOrDefault(iri.Value[(iri.Value.AsSpan().LastIndexOfAny("#/:") + 1)..])
        : base.Read(term);

    public override Term Write(object value) => _iris.GetValueOrDefault(value) ?? base.Write(value);

    public override Term Encode(object value) => ClrValues.ToLiteral(Convert.ChangeType(value, Enum.GetUnderlyingType(Type), null))!;
}
