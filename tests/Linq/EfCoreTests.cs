using Idem;
using Idem.Linq.Tests;
using Microsoft.EntityFrameworkCore;

// Outside Idem's namespaces, as a user's code is, so that only the usings above are in scope.
namespace Application;

public class EfCoreTests
{
    [Fact]
    public async Task A_file_can_use_both_EF_Core_and_Idem()
    {
        await using var database = new Shop();
        await database.Database.OpenConnectionAsync();
        await database.Database.EnsureCreatedAsync();
        database.Orders.Add(new Order { Customer = Ex.Ns + "b" });
        await database.SaveChangesAsync();
        await using KnowledgeGraph graph = await Ex.Load(""":a a :Person ; :name "Ann" ; owl:sameAs :b .""");

        var customers = await database.Orders.AsNoTracking().Select(order => order.Customer).ToListAsync();

        (await graph.Query<Person>().Where(p => customers.Contains(p.Id)).Select(p => p.Name).ToListAsync()).ShouldBe(["Ann"]);
    }

    [Fact]
    public void No_public_type_in_the_namespace_Idem_has_the_name_of_one_of_EF_Cores()
    {
        var theirs = new[] { typeof(DbContext), typeof(IndexAttribute), typeof(RelationalQueryableExtensions) }
            .SelectMany(type => type.Assembly.GetExportedTypes()).Select(type => type.Name);
        var ours = new[] { typeof(KnowledgeGraph), typeof(GraphUnitOfWork) }
            .SelectMany(type => type.Assembly.GetExportedTypes())
            .Where(type => type.Namespace == nameof(Idem)).Select(type => type.Name).ToList();

        ours.ShouldContain(nameof(RdfClassAttribute));
        ours.Intersect(theirs).ShouldBeEmpty();
    }

    private sealed class Shop : DbContext
    {
        public DbSet<Order> Orders => Set<Order>();

        protected override void OnConfiguring(DbContextOptionsBuilder optionsBuilder) => optionsBuilder.UseSqlite("Data Source=:memory:");
    }

    private sealed class Order
    {
        public int Id { get; set; }

        public string Customer { get; set; } = "";
    }
}
