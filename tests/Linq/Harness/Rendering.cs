using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Idem.Linq.Tests;

/// <summary>Writes results as text, so that two can be compared and their difference read.</summary>
public static class Rendering
{
    public static string Of(object? value, bool inOrder) => value switch
    {
        null => "null",
        string text => $"\"{text}\"",
        decimal number => number.ToString("0.####", CultureInfo.InvariantCulture),
        double number => number.ToString("G12", CultureInfo.InvariantCulture),
        DateTime or DateTimeOffset or DateOnly or TimeOnly => ((IFormattable)value).ToString("O", CultureInfo.InvariantCulture),
        Uri or Term or Type or bool => value.ToString()!,
        IFormattable simple => simple.ToString(null, CultureInfo.InvariantCulture),
        Person or Company => value.GetType().Name + Members(value, inOrder, type => !IsReference(type)),
        IEnumerable items => KeyOf(value, inOrder) + List(items.Cast<object?>().Select(item => Of(item, inOrder)), inOrder),
        ITuple tuple => $"({string.Join(", ", Enumerable.Range(0, tuple.Length).Select(at => Of(tuple[at], inOrder)))})",
        _ => Members(value, inOrder, _ => true),
    };

    private static bool IsReference(Type type) =>
        type == typeof(Person) || type == typeof(Company) || type.GenericTypeArguments.Contains(typeof(Person));

    private static string KeyOf(object group, bool inOrder) =>
        group.GetType().GetInterface("IGrouping`2") is { } grouping ? Of(grouping.GetProperty("Key")!.GetValue(group), inOrder) + ": " : "";

    private static string List(IEnumerable<string> items, bool inOrder) =>
        $"[{string.Join(",\n", inOrder ? items : items.Order(StringComparer.Ordinal))}]";

    private static string Members(object value, bool inOrder, Func<Type, bool> isShown)
    {
        var members = value.GetType().GetProperties().Where(member => isShown(member.PropertyType));
        return $"{{{string.Join(" ", members.Select(member => Of(AsDeclared(member, value), inOrder)))}}}";
    }

    // A group join promises a sequence, though LINQ to Objects happens to hand out one of its groups.
    private static object? AsDeclared(PropertyInfo member, object owner) =>
        member.GetValue(owner) is var value && value is IEnumerable items && member.PropertyType.Name == "IEnumerable`1"
            ? items.Cast<object?>().ToList()
            : value;
}
