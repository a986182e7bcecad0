using System.Text;
using System.Xml;
using Idem.Engine.Formats.Lexing;

namespace Idem.Engine.Formats.Reading.RdfXml;

/// <summary>
/// The content of an element in Exclusive XML Canonicalization, with comments: the lexical form of an <c>rdf:XMLLiteral</c>.
/// </summary>
internal sealed class XmlLiteral(XmlInput input, int maxLength)
{
    private readonly StringBuilder _text = new();

    // The namespaces that the output has declared so far, which are not those that the input has.
    private readonly XmlNamespaceManager _declared = new(new NameTable());

    private XmlReader Reader => input.Reader;

    /// <summary>Reads from a start tag to its end tag.</summary>
    public string Read()
    {
        int depth = Reader.Depth;
        for (bool more = !Reader.IsEmptyElement; more && input.Read() is var type;)
        {
            if (type == XmlNodeType.Element)
                AppendStartTag();
            else if (type == XmlNodeType.Comment)
                _text.Append("<!--").Append(Reader.Value).Append("-->");
            else if (type == XmlNodeType.ProcessingInstruction)
                _text.Append("<?").Append(Reader.Name).Append(Reader.Value.Length > 0 ? " " : "").Append(Reader.Value).Append("?>");
            else if (type != XmlNodeType.EndElement)
                AppendEscaped(Reader.Value, inAttribute: false);
            else if (more = Reader.Depth > depth)
                AppendEndTag();

            if (_text.Length > maxLength)
                throw input.Error(Window.TooLong(maxLength));
        }

        return _text.ToString();
    }

    private void AppendStartTag()
    {
        var used = new SortedDictionary<string, string>(StringComparer.Ordinal) { [Reader.Prefix] = Reader.NamespaceURI };
        var attributes = new List<(string Space, string Local, string Name, string Value)>();
        while (Reader.MoveToNextAttribute())
        {
            if (Reader.NamespaceURI == RdfXmlNames.Xmlns)
                continue;
            attributes.Add((Reader.NamespaceURI, Reader.LocalName, Reader.Name, Reader.Value));
            if (Reader.Prefix.Length > 0)
                used[Reader.Prefix] = Reader.NamespaceURI;
        }

        Reader.MoveToElement();
        _text.Append('<').Append(Reader.Name);
        _declared.PushScope();
        foreach (var (prefix, space) in used.Where(entry => _declared.LookupNamespace(entry.Key) != entry.Value))
        {
            _declared.AddNamespace(prefix, space);
            AppendAttribute(prefix.Length == 0 ? "xmlns" : $"xmlns:{prefix}", space);
        }

        foreach (var attribute in attributes.OrderBy(each => each.Space, StringComparer.Ordinal)
            .ThenBy(each => each.Local, StringComparer.Ordinal))
            AppendAttribute(attribute.Name, attribute.Value);
        _text.Append('>');
        if (Reader.IsEmptyElement)
            AppendEndTag();
    }

    private void AppendEndTag()
    {
        _text.Append("</").Append(Reader.Name).Append('>');
        _declared.PopScope();
    }

    private void AppendAttribute(string name, string value)
    {
        _text.Append(' ').Append(name).Append("=\"");
        AppendEscaped(value, inAttribute: true);
        _text.Append('"');
    }

    private void AppendEscaped(string value, bool inAttribute)
    {
        foreach (char unit in value)
        {
            _ = (unit, inAttribute) switch
            {
                ('&', _) => _text.Append("&amp;"),
                ('<', _) => _text.Append("&lt;"),
                ('\r', _) => _text.Append("&#xD;"),
                ('>', false) => _text.Append("&gt;"),
                ('"', true) => _text.Append("&quot;"),
                ('\t', true) => _text.Append("&#x9;"),
                ('\n', true) => _text.Append("&#xA;"),
                _ => _text.Append(unit),
            };
        }
    }
}
