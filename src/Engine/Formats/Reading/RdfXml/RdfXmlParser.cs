using System.Text;
using System.Xml;
using Idem.Engine.Formats.Input;
using Idem.Engine.Formats.Lexing;
using Idem.Engine.Terms;

namespace Idem.Engine.Formats.Reading.RdfXml;

/// <summary>
/// The grammar of RDF 1.1 XML Syntax, section 7, by recursive descent over a streaming reader.
/// Each method starts on an element's start tag and stops on its end.
/// </summary>
internal sealed class RdfXmlParser
{
    private readonly Document _document;
    private readonly XmlInput _input;
    private readonly TextSink _sink;
    private readonly HashSet<int> _ids = [];
    private readonly int _type;
    private int _depth;

    private RdfXmlParser(Document document, XmlInput input, QuadSink sink)
    {
        (_document, _input) = (document, input);
        _sink = new TextSink(document, sink, input.Error);
        _type = _sink.Intern(Rdf.Type);
    }

    private XmlReader Reader => _input.Reader;

    public static void Read(Document document, Content content, QuadSink sink)
    {
        using var input = new XmlInput(document, content);
        try
        {
            new RdfXmlParser(document, input, sink).ReadDocument();
        }
        catch (XmlException exception)
        {
            throw input.Translate(exception);
        }
    }

    private void ReadDocument()
    {
        while (_input.Read() is not XmlNodeType.None and var type)
        {
            if (type != XmlNodeType.Element)
                continue;

            ThrowIfForeign();
            foreach (var (prefix, iri) in ((IXmlNamespaceResolver)Reader).GetNamespacesInScope(XmlNamespaceScope.Local))
                _document.Prefixes.Add(KeyValuePair.Create(prefix, iri));

            var root = new Element(_input, _document.BaseIri);
            if (root.IsRdf("RDF"))
                ReadNodes(root, null);
            else
                ReadNode(root);
        }
    }

    /// <summary>Nearly any XML parses as RDF/XML, into nonsense. So the root or the name must show that RDF is meant.</summary>
    private void ThrowIfForeign()
    {
        var namespaces = ((IXmlNamespaceResolver)Reader).GetNamespacesInScope(XmlNamespaceScope.Local);
        bool namesItself = Reader.GetAttribute("about", Rdf.Namespace) is not null;
        bool isMeant = _document.Load.Options.Format is not null || RdfFormats.ExtensionOf(_document.Name) is ".rdf" or ".rdfs" or ".owl";
        string? reason = (Reader.LocalName, Reader.NamespaceURI) switch
        {
            ("html" or "HTML", _) => Sniffer.WebPage,
            ("Ontology", Owl.Namespace or "http://www.w3.org/2006/12/owl2-xml#") when !namesItself =>
                $"This is OWL/XML, which is not RDF/XML. {Sniffer.ConvertOntology}",
            ("sparql", "http://www.w3.org/2005/sparql-results#") => "These are the results of a SELECT or ASK query. CONSTRUCT gives RDF.",
            ("TriX" or "trix", _) => "This is TriX, which is not supported. Convert it to TriG or N-Quads.",
            _ when !namespaces.Values.Contains(Rdf.Namespace) && !isMeant =>
                $"This is XML, but not RDF/XML: its root <{Characters.Excerpt(Reader.Name)}> does not declare the RDF namespace.",
            _ => null,
        };
        if (reason is not null)
            throw _input.Error(reason);
    }

    private void ReadNodes(Element parent, List<int>? nodes)
    {
        while (!parent.IsEmpty && NextChild())
        {
            int node = ReadNode(new Element(_input, parent.Base));
            nodes?.Add(node);
        }
    }

    private int ReadNode(Element element)
    {
        if (element.Space == Rdf.Namespace && !RdfXmlNames.CanBeNode(element.Local))
            throw _input.Error($"rdf:{element.Local} cannot describe a resource.");
        if ((element.Resource ?? element.Datatype ?? element.ParseType) is not null)
            throw _input.Error("Only a property can have rdf:resource, rdf:datatype or rdf:parseType. Name a resource with rdf:about.");

        int subject = (element.About, element.Id, element.NodeId) switch
        {
            (null, null, null) => _sink.NewBlankNode(),
            ({ } about, null, null) => _sink.Iri(element.Resolve(about)),
            (null, { } id, null) => Identified(element, id),
            (null, null, { } label) => Labelled(label),
            _ => throw _input.Error("A resource can have only one of rdf:about, rdf:ID and rdf:nodeID."),
        };
        if (!element.IsRdf("Description"))
            Add(subject, _type, _sink.Iri(element.Space + element.Local));
        AddAttributes(subject, element);
        ReadProperties(subject, element);
        return subject;
    }

    private void ReadProperties(int subject, Element parent)
    {
        _depth = Nesting.Fault(_depth) is { } fault ? throw _input.Error(fault) : _depth + 1;
        for (int members = 0; !parent.IsEmpty && NextChild();)
        {
            var element = new Element(_input, parent.Base);
            if (element.Space == Rdf.Namespace && !RdfXmlNames.CanBeProperty(element.Local))
                throw _input.Error($"rdf:{element.Local} cannot be a property.");

            int predicate = _sink.Iri(element.IsRdf("li") ? $"{Rdf.Namespace}_{++members}" : element.Space + element.Local);
            int? statement = element.Id is null ? null : Identified(element, element.Id);
            int @object = ReadObject(element);
            Add(subject, predicate, @object);
            if (statement is { } reified)
            {
                Add(reified, _type, _sink.Intern(Rdf.Statement));
                Add(reified, _sink.Intern(Rdf.Subject), subject);
                Add(reified, _sink.Intern(Rdf.Predicate), predicate);
                Add(reified, _sink.Intern(Rdf.Object), @object);
            }
        }

        _depth--;
    }

    private int ReadObject(Element property)
    {
        bool describesResource = (property.Resource ?? property.NodeId) is not null || property.Properties is not null;
        if (property.About is not null)
            throw _input.Error("A property cannot have rdf:about. Name its value with rdf:resource.");
        if (property.ParseType is not null && (describesResource || property.Datatype is not null))
            throw _input.Error("A property with rdf:parseType can have no other attribute but rdf:ID.");

        switch (property.ParseType)
        {
            case null:
                return describesResource ? ReadEmptyProperty(property) : ReadContent(property);
            case "Resource":
                int node = _sink.NewBlankNode();
                ReadProperties(node, property);
                return node;
            case "Collection":
                var items = new List<int>();
                ReadNodes(property, items);
                return _sink.List(items, _document.Load.DefaultGraph);
            default:
                return _sink.TypedLiteral(new XmlLiteral(_input, _document.MaxTermLength).Read(), Rdf.XmlLiteral.Value);
        }
    }

    private int ReadEmptyProperty(Element property)
    {
        int @object = (property.Resource, property.NodeId, property.Datatype) switch
        {
            (null, null, null) => _sink.NewBlankNode(),
            ({ } resource, null, null) => _sink.Iri(property.Resolve(resource)),
            (null, { } label, null) => Labelled(label),
            _ => throw _input.Error("A property can have only one of rdf:resource, rdf:nodeID, and rdf:datatype without other attributes."),
        };
        AddAttributes(@object, property);
        return property.IsEmpty || !NextChild() ? @object : throw _input.Error("A property whose attributes give its value must be empty.");
    }

    /// <summary>Text, in however many pieces; or one element among white space.</summary>
    private int ReadContent(Element property)
    {
        string text = property.IsEmpty ? "" : ReadText();
        if (property.IsEmpty || Reader.NodeType == XmlNodeType.EndElement)
            return property.Datatype is null ? Plain(text, property) : _sink.TypedLiteral(text, property.Resolve(property.Datatype));
        if (!IsSpace(text) || property.Datatype is not null)
            throw _input.Error("A literal cannot hold an element. Escape the markup, or give the property rdf:parseType=\"Literal\".");

        int node = ReadNode(new Element(_input, property.Base));
        return NextChild() ? throw _input.Error("A property can hold only one resource. Repeat the property, or use rdf:parseType.") : node;
    }

    private string ReadText()
    {
        string first = "";
        StringBuilder? joined = null;
        while (_input.Read() is not (XmlNodeType.Element or XmlNodeType.EndElement) and var type)
        {
            if (type is XmlNodeType.Comment or XmlNodeType.ProcessingInstruction)
                continue;
            if (first.Length == 0)
                first = Reader.Value;
            else if ((joined ??= new StringBuilder(first)).Append(Reader.Value).Length > _document.MaxTermLength)
                throw _input.Error(Window.TooLong(_document.MaxTermLength));
        }

        return joined?.ToString() ?? first;
    }

    /// <summary>Moves to the next child element. False at the parent's end tag.</summary>
    private bool NextChild()
    {
        while (_input.Read() is not (XmlNodeType.Element or XmlNodeType.EndElement) and var type)
        {
            if (type is XmlNodeType.Text or XmlNodeType.CDATA && !IsSpace(Reader.Value))
                throw _input.Error($"Expected an element or an end tag, but found the text '{Characters.Excerpt(Reader.Value.Trim())}'.");
        }

        return Reader.NodeType == XmlNodeType.Element;
    }

    private static bool IsSpace(string text) => !text.AsSpan().ContainsAnyExcept(" \t\r\n");

    private void AddAttributes(int subject, Element element)
    {
        foreach (var (iri, value) in element.Properties ?? [])
            Add(subject, _sink.Iri(iri), iri == Rdf.Type.Value ? _sink.Iri(element.Resolve(value)) : Plain(value, element));
    }

    private int Plain(string text, Element element) =>
        element.Language.Length == 0 ? _sink.String(text) : _sink.TaggedLiteral(text, element.Language);

    private int Identified(Element element, string id)
    {
        int term = RdfXmlNames.IsName(id) ? _sink.Iri(element.Resolve($"#{id}")) : NotAName(id);
        return term < 0 || _ids.Add(term)
            ? term
            : _sink.Bad($"The rdf:ID '{Characters.Excerpt(id)}' is used twice. Use rdf:about=\"#…\" instead.");
    }

    private int Labelled(string label) => RdfXmlNames.IsName(label) ? _sink.BlankNode(label) : NotAName(label);

    private int NotAName(string text) => _sink.Bad($"'{Characters.Excerpt(text)}' is not an XML name, as rdf:ID and rdf:nodeID must be.");

    private void Add(int subject, int predicate, int @object) => _sink.Add(subject, predicate, @object, _document.Load.DefaultGraph);
}
