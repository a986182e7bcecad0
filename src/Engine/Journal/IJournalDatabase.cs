namespace Idem.Engine.Journal;

/// <summary>What differs between the databases that can hold a journal. Their SQL is in <see cref="JournalSession"/>.</summary>
internal interface IJournalDatabase : IAsyncDisposable
{
    /// <summary>What messages call the store. It holds no password.</summary>
    string Name { get; }

    /// <summary>Connects, and creates the tables if the store is new. A store that exists is not changed.</summary>
    Task OpenAsync(CancellationToken cancellation);

    /// <summary>Starts a transaction that sees one state. One for writing first waits for every other that is.</summary>
    Task<JournalSession> BeginAsync(bool forWriting, CancellationToken cancellation);

    /// <summary>Words for a failure that the database has its own code for, to follow the store's name. Null for any other.</summary>
    string? Explain(Exception failure);
}

/// <summary>A database that other instances write to as well.</summary>
internal interface ISharedJournalDatabase : IJournalDatabase
{
    /// <summary>Calls back at once, after each commit, and now and then besides. It ends only by throwing.</summary>
    Task ListenAsync(Func<Task> mayHaveChanged, CancellationToken cancellation);
}
