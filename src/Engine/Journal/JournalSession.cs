using System.Data.Common;
using System.Runtime.CompilerServices;

namespace Idem.Engine.Journal;

/// <summary>The end of a journal, and the version of its checkpoint: 0 if it has none.</summary>
internal readonly record struct Head(Position Position, long Checkpoint);

/// <summary>One database transaction on the journal's tables, in SQL that SQLite and PostgreSQL share.</summary>
/// <param name="transaction">The open transaction.</param>
/// <param name="release">Gives its connection back.</param>
internal sealed class JournalSession(DbTransaction transaction, Func<ValueTask> release) : IAsyncDisposable
{
    /// <summary>The version of the stored format.</summary>
    public const int Format = 1;

    private readonly DbConnection _connection = transaction.Connection!;

    public static string CreateTables(string blobType) => $"""
        CREATE TABLE idem_head (format INTEGER NOT NULL, version BIGINT NOT NULL, stamp BIGINT NOT NULL, checkpoint BIGINT NOT NULL);
        CREATE TABLE idem_checkpoint (version BIGINT, part INTEGER, block {blobType} NOT NULL, PRIMARY KEY (version, part));
        CREATE TABLE idem_writes (version BIGINT, part INTEGER, block {blobType} NOT NULL, PRIMARY KEY (version, part));
        INSERT INTO idem_head VALUES ({Format}, 0, 0, 0);
        """;

    /// <exception cref="NewerFormatException">The store is in a later format, of which only that column is known.</exception>
    public async Task<Head> ReadHeadAsync(CancellationToken cancellation)
    {
        using var command = Command("SELECT * FROM idem_head");
        using var row = await command.ExecuteReaderAsync(cancellation).ConfigureAwait(false);
        long format = await row.ReadAsync(cancellation).ConfigureAwait(false) ? Number("format") : 0;
        if (format > Format)
            throw new NewerFormatException(format);

        return format == Format
            ? new Head(new Position(Number("version"), Number("stamp")), Number("checkpoint"))
            : throw new InvalidDataException("The table idem_head names no format.");

        long Number(string column) =>
            Enumerable.Range(0, row.FieldCount).Where(index => row.GetName(index) == column).Select(row.GetValue).FirstOrDefault() switch
            {
                long number => number,
                int number => number,
                _ => throw new InvalidDataException($"The table idem_head has no {column}."),
            };
    }

    public IAsyncEnumerable<byte[]> ReadCheckpointAsync(CancellationToken cancellation) =>
        ReadBlocksAsync("SELECT block FROM idem_checkpoint WHERE version > @version ORDER BY version, part", 0, cancellation);

    public IAsyncEnumerable<byte[]> ReadWritesAsync(long after, CancellationToken cancellation) =>
        ReadBlocksAsync("SELECT block FROM idem_writes WHERE version > @version ORDER BY version, part", after, cancellation);

    /// <summary>Whether the writes that are still kept lead from a position to the head.</summary>
    public async Task<bool> ContinuesAsync(Position position, Head head, CancellationToken cancellation)
    {
        const string NextWrite = "SELECT block FROM idem_writes WHERE version = @version AND part = 0";
        return position == head.Position
            || await ReadBlocksAsync(NextWrite, position.Version + 1, cancellation)
                .AnyAsync(block => Block.Unpack(block).Parent == position.Stamp, cancellation).ConfigureAwait(false);
    }

    /// <summary>Adds a write and moves the head to it. Returns its size in bytes.</summary>
    public async Task<long> AppendAsync(Position position, IEnumerable<byte[]> blocks, CancellationToken cancellation)
    {
        long bytes = await InsertAsync("idem_writes", position.Version, blocks, cancellation).ConfigureAwait(false);
        using var command = Command(
            "UPDATE idem_head SET version = @version, stamp = @stamp", ("version", position.Version), ("stamp", position.Stamp));
        await command.ExecuteNonQueryAsync(cancellation).ConfigureAwait(false);
        return bytes;
    }

    /// <summary>Replaces the checkpoint, and drops the writes up to a version that it covers.</summary>
    public async Task ReplaceCheckpointAsync(long version, IEnumerable<byte[]> blocks, long dropUpTo, CancellationToken cancellation)
    {
        const string Drop = """
            DELETE FROM idem_checkpoint;
            DELETE FROM idem_writes WHERE version <= @dropped;
            UPDATE idem_head SET checkpoint = @version;
            """;
        using var command = Command(Drop, ("dropped", dropUpTo), ("version", version));
        await command.ExecuteNonQueryAsync(cancellation).ConfigureAwait(false);
        await InsertAsync("idem_checkpoint", version, blocks, cancellation).ConfigureAwait(false);
    }

    /// <summary>It cannot be cancelled, since nobody would know whether it had happened.</summary>
    public Task CommitAsync() => transaction.CommitAsync(CancellationToken.None);

    public async ValueTask DisposeAsync()
    {
        try
        {
            await transaction.DisposeAsync().ConfigureAwait(false);
        }
        catch (DbException)
        {
            // A database that cannot be told to roll back does so by itself.
        }
        finally
        {
            await release().ConfigureAwait(false);
        }
    }

    private async Task<long> InsertAsync(string table, long version, IEnumerable<byte[]> blocks, CancellationToken cancellation)
    {
        long bytes = 0;
        foreach (var (part, block) in blocks.Index())
        {
            using var command = Command(
                $"INSERT INTO {table} VALUES (@version, @part, @block)", ("version", version), ("part", part), ("block", block));
            await command.ExecuteNonQueryAsync(cancellation).ConfigureAwait(false);
            bytes += block.Length;
        }

        return bytes;
    }

    private async IAsyncEnumerable<byte[]> ReadBlocksAsync(
        string sql, long version, [EnumeratorCancellation] CancellationToken cancellation)
    {
        using var command = Command(sql, ("version", version));
        var rows = await command.ExecuteReaderAsync(cancellation).ConfigureAwait(false);
        await using (rows.ConfigureAwait(false))
        {
            while (await rows.ReadAsync(cancellation).ConfigureAwait(false))
                yield return rows.GetValue(0) as byte[] ?? throw new InvalidDataException("A row holds no block.");
        }
    }

    private DbCommand Command(string sql, params ReadOnlySpan<(string Name, object Value)> parameters)
    {
        var command = _connection.CreateCommand();
        command.Transaction = transaction;
        command.CommandText = sql;
        foreach (var (name, value) in parameters)
        {
            var parameter = command.CreateParameter();
            parameter.ParameterName = $"@{name}";
            parameter.Value = value;
            command.Parameters.Add(parameter);
        }

        return command;
    }
}

/// <summary>A store that a later release wrote.</summary>
internal sealed class NewerFormatException(long format)
    : Exception($"is in format {format}, but this release of Idem reads only format {JournalSession.Format}. Upgrade Idem to open it.");
