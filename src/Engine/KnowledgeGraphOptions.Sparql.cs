namespace Idem;

public sealed partial class KnowledgeGraphOptions
{
    /// <summary>
    /// Where SPARQL's LOAD may read: folders or files, and HTTP or HTTPS addresses such as <c>https://example.org/dumps/</c>.
    /// Each allows itself and everything below it. The default is nowhere.
    /// </summary>
    public IList<string> AllowedLoadLocations { get; set; } = [];
}
