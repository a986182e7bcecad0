namespace Idem.Linq.Reading;

/// <summary>
/// Remembers what was worked out for recent terms. It grows with the work done, so a query for one row does not pay for it.
/// </summary>
internal sealed class RecentValues<T>
{
    private const int Largest = 1 << 12;

    private (int Term, object? Purpose, T Value)[] _entries = [];
    private int _misses;

    public bool TryGet(int term, object purpose, out T value)
    {
        var entry = _entries.Length == 0 ? default : _entries[term & (_entries.Length - 1)];
        value = entry.Value;
        return entry.Term == term && entry.Purpose == purpose;
    }

    public T Remember(int term, object purpose, T value)
    {
        if (++_misses > Math.Max(16, _entries.Length) && _entries.Length < Largest)
            _entries = new (int, object?, T)[Math.Max(64, 8 * _entries.Length)];
        if (_entries.Length > 0)
            _entries[term & (_entries.Length - 1)] = (term, purpose, value);
        return value;
    }
}
