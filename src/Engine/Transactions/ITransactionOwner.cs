namespace Idem.Engine.Transactions;

/// <summary>The graph, as its one open transaction sees it.</summary>
internal interface ITransactionOwner
{
    /// <summary>
    /// Makes a prepared write durable, then commits it and shows it to readers. If this throws, the write is rolled back.
    /// </summary>
    Task CommitAsync(Write write);

    /// <summary>Lets the next writer in. Called once, whatever became of the write.</summary>
    ValueTask EndAsync();
}
