using System.Collections.ObjectModel;
using System.Runtime.CompilerServices;

namespace NodeSdk.Running;

/// <summary>Gives the collection within one of .NET's read-only wrappers, each of which has it as a protected property.</summary>
internal static class ReadOnlyWrappers
{
    public static IList<T> ListOf<T>(ReadOnlyCollection<T> wrapper) => OfItems<T>.List(wrapper);

    public static ISet<T> SetOf<T>(ReadOnlySet<T> wrapper) => OfItems<T>.Set(wrapper);

    public static IDictionary<TKey, T> DictionaryOf<TKey, T>(ReadOnlyDictionary<TKey, T> wrapper)
        where TKey : notnull => OfEntries<TKey, T>.Dictionary(wrapper);

    private static class OfItems<T>
    {
        [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "get_Items")]
        public static extern IList<T> List(ReadOnlyCollection<T> wrapper);

        [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "get_Set")]
        public static extern ISet<T> Set(ReadOnlySet<T> wrapper);
    }

    private static class OfEntries<TKey, T>
        where TKey : notnull
    {
        [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "get_Dictionary")]
        public static extern IDictionary<TKey, T> Dictionary(ReadOnlyDictionary<TKey, T> wrapper);
    }
}
