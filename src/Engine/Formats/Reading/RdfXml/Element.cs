using Idem.Engine.Formats.Lexing;
using Idem.Engine.Terms;

namespace Idem.Engine.Formats.Reading.RdfXml;

/// <summary>A start tag, with its attributes sorted into what they mean.</summary>
internal sealed class Element
{
    /// <summary>Reads the attributes of the element that the reader stands on, and leaves it there.</summary>
    public Element(XmlInput input, string? outerBase)
    {
        var reader = input.Reader;
        (Name, Space, Local) = (reader.Name, reader.NamespaceURI, reader.LocalName);
        (Base, Language, IsEmpty) = (outerBase, reader.XmlLang, reader.IsEmptyElement);
        if (Space.Length == 0)
            throw input.Error($"The element <{Characters.Excerpt(Name)}> has no namespace, so it names no IRI.");

        while (reader.MoveToNextAttribute())
        {
            if (reader.Name == "xml:base")
                Base = Resolve(reader.Value) is var iri && IriResolver.IsAbsolute(iri) ? iri : null;
            else if (!reader.Name.StartsWith("xml", StringComparison.OrdinalIgnoreCase))
                Take(input, reader.NamespaceURI, reader.LocalName, reader.Value);
        }

        reader.MoveToElement();
    }

    public string Name { get; }

    public string Space { get; }

    public string Local { get; }

    public string Language { get; }

    public bool IsEmpty { get; }

    public string? Base { get; }

    public string? Id { get; private set; }

    public string? NodeId { get; private set; }

    public string? About { get; private set; }

    public string? Resource { get; private set; }

    public string? Datatype { get; private set; }

    public string? ParseType { get; private set; }

    /// <summary>The attributes that are properties, by their IRI.</summary>
    public List<(string Iri, string Value)>? Properties { get; private set; }

    public bool IsRdf(string local) => Local == local && Space == Rdf.Namespace;

    /// <summary>Without a base the reference stays relative, and is refused when it is used.</summary>
    public string Resolve(string reference) => Base is null ? reference : IriResolver.Resolve(Base, reference);

    private void Take(XmlInput input, string space, string local, string value)
    {
        if (space.Length == 0 && !RdfXmlNames.MayLackPrefix(local))
            throw input.Error($"The attribute '{Characters.Excerpt(local)}' needs a prefix.");

        space = space.Length == 0 ? Rdf.Namespace : space;
        switch (space == Rdf.Namespace ? local : null)
        {
            case "ID":
                Id = value;
                break;
            case "nodeID":
                NodeId = value;
                break;
            case "about":
                About = value;
                break;
            case "resource":
                Resource = value;
                break;
            case "datatype":
                Datatype = value;
                break;
            case "parseType":
                ParseType = value;
                break;
            case not null when local == "li" || !RdfXmlNames.CanBeProperty(local):
                throw input.Error($"rdf:{local} cannot be an attribute.");
            default:
                (Properties ??= []).Add((space + local, value));
                break;
        }
    }
}
