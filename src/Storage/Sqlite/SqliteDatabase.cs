using Idem.Engine.Journal;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Idem.Storage.Sqlite;

/// <summary>A journal in a file. Its one connection keeps the file locked from opening to closing, and sessions take turns on it.</summary>
internal sealed class SqliteDatabase(string path) : IJournalDatabase
{
    // "Idem" in ASCII, in the file's header.
    private const int ApplicationId = 0x4964656D;

    private const string NotAStore = "is not an Idem store, or its first bytes are damaged.";

    private readonly SemaphoreSlim _turn = new(1);

    public string Name => path;

    // Without pooling, closing it frees the file. The timeout is how many seconds it waits for another owner to do so.
    internal SqliteConnection Connection { get; } =
        new(new SqliteConnectionStringBuilder { DataSource = path, Pooling = false, DefaultTimeout = 1 }.ToString());

    public Task OpenAsync(CancellationToken cancellation)
    {
        if (Directory.Exists(path))
            throw new StorageException($"The store {path} is a folder. Name a file, such as {Path.Combine(path, "graph.db")}.");

        // SQLite would take a file of one byte for an empty one, and overwrite it.
        if (new FileInfo(path) is { Exists: true, Length: 1 })
            throw new StorageException($"The store {path} {NotAStore}");

        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        bool wasInterrupted = File.Exists($"{path}-wal");
        Connection.Open();

        // Closing would fold a crashed run's log into the file, which must not happen to a store that is refused.
        FoldLogOnClose(!wasInterrupted);
        Execute("PRAGMA locking_mode = EXCLUSIVE; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; PRAGMA journal_size_limit = 16777216");
        Execute("BEGIN EXCLUSIVE; ROLLBACK");
        if (Execute("PRAGMA application_id") is (long)ApplicationId)
            return Task.CompletedTask;

        if (Execute("SELECT count(*) FROM sqlite_schema") is not 0L)
            throw new StorageException($"The store {path} is a SQLite database of some other program. Give the graph a file of its own.");

        // With auto_vacuum the file shrinks when a checkpoint drops history.
        Execute("PRAGMA auto_vacuum = FULL; VACUUM; PRAGMA journal_mode = WAL");
        Execute($"BEGIN; {JournalSession.CreateTables("BLOB")} PRAGMA application_id = {ApplicationId}; COMMIT");
        return Task.CompletedTask;
    }

    public async Task<JournalSession> BeginAsync(bool forWriting, CancellationToken cancellation)
    {
        await _turn.WaitAsync(cancellation).ConfigureAwait(false);
        try
        {
            if (forWriting)
                FoldLogOnClose(true);
            return new JournalSession(Connection.BeginTransaction(deferred: !forWriting), Release);
        }
        catch
        {
            _turn.Release();
            throw;
        }
    }

    public string? Explain(Exception failure) => (failure as SqliteException)?.SqliteErrorCode switch
    {
        raw.SQLITE_BUSY => "is in use by another process, or by another graph in this one. To share a store, use PostgreSQL.",
        raw.SQLITE_NOTADB => NotAStore,

        // Our SQL is fixed, so a plain error means that a table or a column is gone.
        raw.SQLITE_CORRUPT or raw.SQLITE_ERROR => $"is damaged. {failure.Message} Restore it from a backup.",
        _ => null,
    };

    public async ValueTask DisposeAsync()
    {
        await Connection.DisposeAsync().ConfigureAwait(false);
        _turn.Dispose();
    }

    private ValueTask Release()
    {
        _turn.Release();
        return ValueTask.CompletedTask;
    }

    private void FoldLogOnClose(bool fold) => SqliteException.ThrowExceptionForRC(
        raw.sqlite3_db_config(Connection.Handle, raw.SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, fold ? 0 : 1, out _), Connection.Handle);

    private object? Execute(string sql)
    {
        using var command = Connection.CreateCommand();
        command.CommandText = sql;
        return command.ExecuteScalar();
    }
}
