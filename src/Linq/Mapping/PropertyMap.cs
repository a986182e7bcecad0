using System.Reflection;

namespace Idem.Linq.Mapping;

/// <summary>A member that stands for an RDF property. It has a <see cref="Converter"/> or a <see cref="Target"/>.</summary>
internal sealed class PropertyMap : MemberMap
{
    public PropertyMap(Type owner, PropertyInfo property, RdfPropertyAttribute mapping, int ordinal)
        : base(owner, property)
    {
        Predicate = Declarations.CheckIri(mapping.Iri, ToString());
        IsInverse = mapping.Inverse;
        Ordinal = ordinal;
        Converter = mapping.Language switch
        {
            null => ValueConverter.For(ItemType),
            "" => throw Error("Its language is empty."),
            _ when ItemType != typeof(string) || IsInverse => throw Error("Only strings have a language."),
            var language => new LanguageConverter(language),
        };
    }

    public Iri Predicate { get; }

    public bool IsInverse { get; }

    /// <summary>Numbers the properties of one model.</summary>
    public int Ordinal { get; }

    public ValueConverter? Converter { get; }

    /// <summary>The type that a reference points to.</summary>
    public EntityType? Target { get; set; }

    /// <summary>What a single value reads as where the graph has none: null, unless the member cannot be null.</summary>
    public object? Default { get; set; }

    public Triple Relate(Term entity, Term value) =>
        IsInverse ? new Triple(value, Predicate, entity) : new Triple(entity, Predicate, value);
}
