using System.Xml;

namespace Idem.Engine.Formats.Reading.RdfXml;

/// <summary>What the grammar of RDF/XML allows each name of the <c>rdf:</c> namespace to be.</summary>
internal static class RdfXmlNames
{
    public const string Xml = "http://www.w3.org/XML/1998/namespace";
    public const string Xmlns = "http://www.w3.org/2000/xmlns/";

    public static bool CanBeNode(string local) => !IsSyntax(local) && local != "li";

    public static bool CanBeProperty(string local) => !IsSyntax(local) && local != "Description";

    /// <summary>The attributes that the first version of the syntax allowed without a prefix.</summary>
    public static bool MayLackPrefix(string local) => local is "ID" or "about" or "resource" or "parseType" or "type";

    /// <summary>Whether a text is an NCName of the fifth edition of XML, which is wider than <see cref="XmlConvert"/> knows.</summary>
    public static bool IsName(string text)
    {
        bool isFirst = true;
        foreach (var character in text.EnumerateRunes())
        {
            int code = character.Value;
            if (!(isFirst ? Lexing.Characters.StartsPrefix(code) || code == '_' : Lexing.Characters.ContinuesName(code) || code == '.'))
                return false;
            isFirst = false;
        }

        return !isFirst;
    }

    private static bool IsSyntax(string local) => local is "RDF" or "ID" or "about" or "parseType" or "resource" or "nodeID" or "datatype"
        or "aboutEach" or "aboutEachPrefix" or "bagID";
}
