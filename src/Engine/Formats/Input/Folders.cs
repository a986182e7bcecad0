namespace Idem.Engine.Formats.Input;

/// <summary>Finds the inputs under a folder.</summary>
internal static class Folders
{
    /// <summary>A file itself, whatever it is called; or a folder's RDF and rule files, at any depth and in ordinal order.</summary>
    public static List<Source> Sources(string path, List<string> warnings)
    {
        if (!Directory.Exists(path))
            return [Source.OfFile(path)];

        var sources = new List<Source>();
        foreach (string file in FilesUnder(path).Order(StringComparer.Ordinal))
        {
            string extension = RdfFormats.ExtensionOf(file);
            bool isInput = RdfFormats.FromExtension(file) is not null || RdfFormats.NamesRules(file);
            if (isInput && (extension is not (".xml" or ".json") || MentionsRdf(file)))
                sources.Add(Source.OfFile(file));
            else if (extension is ".zip" or ".bz2" or ".xz" or ".zst" or ".7z" or ".tar" or ".tgz")
                warnings.Add($"{file}: Not loaded. If it holds RDF, unpack it first.");
            else if (extension is ".owx" or ".ofn" or ".omn" or ".obo" or ".trix" or ".hdt")
                warnings.Add($"{file}: Not loaded, because this format is not supported. Convert it to Turtle or RDF/XML.");
        }

        if (sources.Count == 0)
            warnings.Add($"{path}: The folder holds no file with the extension of an RDF format or of rules.");
        return sources;
    }

    /// <summary>Leaves out what is hidden, and enters a folder once however many links lead to it.</summary>
    private static List<string> FilesUnder(string root)
    {
        var files = new List<string>();
        var entered = new HashSet<string>();
        var folders = new Queue<(string Path, string RealPath)>([(root, RealPath(Path.GetFullPath(root)))]);
        while (folders.TryDequeue(out var folder))
        {
            foreach (string entry in entered.Add(folder.RealPath) ? Entries(folder.Path) : [])
            {
                string name = Path.GetFileName(entry);
                if (name.StartsWith('.'))
                    continue;
                if (Directory.Exists(entry))
                    folders.Enqueue((entry, RealPath(Path.Combine(folder.RealPath, name))));
                else
                    files.Add(entry);
            }
        }

        return files;
    }

    private static string RealPath(string folder) =>
        Path.TrimEndingDirectorySeparator(Directory.ResolveLinkTarget(folder, returnFinalTarget: true)?.FullName ?? folder);

    private static string[] Entries(string folder)
    {
        try
        {
            return Directory.GetFileSystemEntries(folder);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new IdemException($"{folder}: The folder cannot be read. {exception.Message}", exception);
        }
    }

    // Most XML and JSON files that lie beside data are catalogues and settings.
    private static bool MentionsRdf(string file)
    {
        using var content = Content.Open(Source.OfFile(file), encoding: null, onRead: null, CancellationToken.None);
        var head = content.Head;
        return head.IndexOf("22-rdf-syntax-ns#"u8) >= 0 || head.IndexOf("\"@context\""u8) >= 0 || head.IndexOf("\"@id\""u8) >= 0;
    }
}
