using System.Data;
using Idem.Engine.Journal;
using Npgsql;

namespace Idem.Storage.Postgres;

/// <summary>A journal that instances share. The lock on the head's row orders their writes, and each commit notifies the others.</summary>
internal sealed class PostgresDatabase(NpgsqlConnectionStringBuilder settings) : ISharedJournalDatabase
{
    // The server is told to flush whatever its default is, and to free the lock within a minute if this machine vanishes.
    // The notification is sent only if the transaction commits.
    private const string LockForWriting = """
        SELECT set_config('synchronous_commit', 'on', true) WHERE current_setting('synchronous_commit') = 'off';
        SET LOCAL tcp_keepalives_idle = 30; SET LOCAL tcp_keepalives_interval = 10; SET LOCAL tcp_keepalives_count = 3;
        SELECT 1 FROM idem_head FOR UPDATE;
        NOTIFY idem;
        """;

    // Instances that start together take turns. The number is "Idem" in ASCII.
    private const string LockForCreating = "SELECT pg_advisory_xact_lock(1231316333)";

    private const string CountTables = """
        SELECT count(*) FROM pg_tables WHERE schemaname = current_schema() AND tablename IN ('idem_head', 'idem_checkpoint', 'idem_writes')
        """;

    // Notifications do not pass through every connection pooler, so the head is also read this often.
    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(2);

    private readonly NpgsqlDataSource _source = NpgsqlDataSource.Create(settings);

    public string Name { get; } = $"postgresql://{settings.Host}"
        + (settings.Port == NpgsqlConnection.DefaultPort ? "" : FormattableString.Invariant($":{settings.Port}"))
        + $"/{settings.Database ?? settings.Username}";

    public async Task OpenAsync(CancellationToken cancellation)
    {
        var connection = await _source.OpenConnectionAsync(cancellation).ConfigureAwait(false);
        await using (connection.ConfigureAwait(false))
        {
            var transaction = await connection.BeginTransactionAsync(IsolationLevel.ReadCommitted, cancellation).ConfigureAwait(false);
            await ExecuteAsync(connection, LockForCreating, cancellation).ConfigureAwait(false);
            using var countTables = new NpgsqlCommand(CountTables, connection);
            if (await countTables.ExecuteScalarAsync(cancellation).ConfigureAwait(false) is 0L)
                await ExecuteAsync(connection, JournalSession.CreateTables("BYTEA"), cancellation).ConfigureAwait(false);
            await transaction.CommitAsync(cancellation).ConfigureAwait(false);
        }
    }

    public async Task<JournalSession> BeginAsync(bool forWriting, CancellationToken cancellation)
    {
        try
        {
            return await BeginOnceAsync(forWriting, cancellation).ConfigureAwait(false);
        }
        catch (NpgsqlException failure) when (failure is { IsTransient: true, InnerException: not TimeoutException })
        {
            // The pool's connections may be from before a restart of the server.
            _source.Clear();
            return await BeginOnceAsync(forWriting, cancellation).ConfigureAwait(false);
        }
    }

    public async Task ListenAsync(Func<Task> mayHaveChanged, CancellationToken cancellation)
    {
        var connection = await _source.OpenConnectionAsync(cancellation).ConfigureAwait(false);
        await using (connection.ConfigureAwait(false))
        {
            while (true)
            {
                // Saying it again proves the connection, and takes in all waiting notifications at once.
                using var listen = new NpgsqlCommand("LISTEN idem", connection);
                await listen.ExecuteNonQueryAsync(cancellation).ConfigureAwait(false);
                await mayHaveChanged().ConfigureAwait(false);
                await connection.WaitAsync(PollInterval, cancellation).ConfigureAwait(false);
            }
        }
    }

    public string? Explain(Exception failure) => (failure as PostgresException)?.SqlState switch
    {
        PostgresErrorCodes.UndefinedTable or PostgresErrorCodes.UndefinedColumn => $"is damaged. {failure.Message}",
        PostgresErrorCodes.InvalidSchemaName => "has no schema of the name on the search path. Create the schema first.",
        _ => null,
    };

    public ValueTask DisposeAsync() => _source.DisposeAsync();

    // It has no time limit, since it may wait for another instance's long write. The caller's token ends it.
    private static async Task ExecuteAsync(NpgsqlConnection connection, string sql, CancellationToken cancellation)
    {
        using var command = new NpgsqlCommand(sql, connection) { CommandTimeout = 0 };
        await command.ExecuteNonQueryAsync(cancellation).ConfigureAwait(false);
    }

    private async Task<JournalSession> BeginOnceAsync(bool forWriting, CancellationToken cancellation)
    {
        var connection = await _source.OpenConnectionAsync(cancellation).ConfigureAwait(false);
        try
        {
            // A writer must see what was committed while it waited; once it has the lock, nothing changes under it.
            var isolation = forWriting ? IsolationLevel.ReadCommitted : IsolationLevel.RepeatableRead;
            var transaction = await connection.BeginTransactionAsync(isolation, cancellation).ConfigureAwait(false);
            if (forWriting)
                await ExecuteAsync(connection, LockForWriting, cancellation).ConfigureAwait(false);
            return new JournalSession(transaction, connection.DisposeAsync);
        }
        catch
        {
            await connection.DisposeAsync().ConfigureAwait(false);
            throw;
        }
    }
}
