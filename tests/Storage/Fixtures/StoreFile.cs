using Microsoft.Data.Sqlite;

namespace Idem.Storage.Tests.Fixtures;

/// <summary>The path of a SQLite store, in a folder that is deleted afterwards.</summary>
internal sealed class StoreFile : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("idem-störe ");

    public string Path => System.IO.Path.Combine(_folder.FullName, "graph.db");

    public KnowledgeGraphOptions Options(int checkpointAllowance = 20_000) =>
        new KnowledgeGraphOptions { Reasoning = Reasoning.None, CheckpointAllowance = checkpointAllowance }.UseSqlite(Path);

    public Task<KnowledgeGraph> OpenAsync(int checkpointAllowance = 20_000) => KnowledgeGraph.OpenAsync(Options(checkpointAllowance));

    /// <summary>The name and the bytes of each file in the folder.</summary>
    public string[] Contents() =>
        [.. _folder.GetFiles().Select(file => $"{file.Name} {Convert.ToBase64String(File.ReadAllBytes(file.FullName))}").Order()];

    public object? Execute(string sql)
    {
        using var connection = new SqliteConnection($"Data Source={Path};Pooling=false");
        connection.Open();
        using var command = new SqliteCommand(sql, connection);
        return command.ExecuteScalar();
    }

    public void Dispose() => _folder.Delete(recursive: true);
}
