namespace Idem;

/// <summary>
/// A store that is in use, damaged, of a newer format or out of reach. The graph in memory is as it was.
/// If the connection was lost in the very moment of a commit, the write may have been stored; it then shows when the connection is back.
/// </summary>
public sealed class StorageException : IdemException
{
    internal StorageException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}
