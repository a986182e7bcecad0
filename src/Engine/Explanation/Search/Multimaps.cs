using System.Runtime.InteropServices;

namespace Idem.Engine.Explanation.Search;

internal static class Multimaps
{
    /// <summary>The collection under a key, which is made if there is none.</summary>
    public static TItems At<TKey, TItems>(this Dictionary<TKey, TItems> map, TKey key)
        where TKey : notnull
        where TItems : new() => CollectionsMarshal.GetValueRefOrAddDefault(map, key, out _) ??= new();
}
