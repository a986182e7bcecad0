using Xunit;

namespace Idem.Tests.Support;

/// <summary>The reference material beside the checkout. Tests that read it are skipped where it is missing.</summary>
public static class Shared
{
    /// <summary>The root of the checkout.</summary>
    public static string Checkout { get; } = FindCheckout();

    public static bool IsPresent => Directory.Exists(PathOf("data"));

    internal static string? ReasonToSkip => IsPresent ? null : "The folder ../shared is not beside the checkout.";

    public static string PathOf(string relative) => Path.GetFullPath(Path.Combine(Checkout, "..", "shared", relative));

    private static string FindCheckout()
    {
        for (var folder = new DirectoryInfo(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            if (File.Exists(Path.Combine(folder.FullName, "Idem.slnx")))
                return folder.FullName;
        }

        throw new InvalidOperationException("The tests must run inside the checkout.");
    }
}

/// <summary>A fact that reads <see cref="Shared"/>.</summary>
public sealed class SharedFactAttribute : FactAttribute
{
    public SharedFactAttribute() => Skip = Shared.ReasonToSkip;
}

/// <summary>A theory that reads <see cref="Shared"/>.</summary>
public sealed class SharedTheoryAttribute : TheoryAttribute
{
    public SharedTheoryAttribute() => Skip = Shared.ReasonToSkip;
}
