using Idem.Benchmarks.Workloads;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;

namespace Idem.Benchmarks.Peers;

/// <summary>EF Core on in-memory SQLite, without change tracking, and with an index that suits each query.</summary>
internal sealed class PeopleContext(SqliteConnection connection) : DbContext
{
    public DbSet<Person> People => Set<Person>();

    /// <summary>Inserts with plain SQL, since saving so many tracked objects would take longer than the whole benchmark.</summary>
    public void Fill(IEnumerable<Person> people)
    {
        Database.EnsureCreated();
        using (var transaction = connection.BeginTransaction())
        {
            Execute("PRAGMA defer_foreign_keys = ON");
            foreach (var person in people)
            {
                Execute(
                    "INSERT INTO People (Id, Name, Age, City) VALUES ($0, $1, $2, $3)", person.Id, person.Name, person.Age, person.City);
                foreach (var friend in person.Knows)
                    Execute("INSERT INTO Knows (PersonId, KnowsId) VALUES ($0, $1)", person.Id, friend.Id);
            }

            transaction.Commit();
        }

        Execute("ANALYZE");
    }

    protected override void OnConfiguring(DbContextOptionsBuilder optionsBuilder) =>
        optionsBuilder.UseSqlite(connection).UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking);

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        var people = modelBuilder.Entity<Person>();
        people.HasMany(person => person.Knows).WithMany().UsingEntity<Dictionary<string, object>>(
            "Acquaintance",
            link => link.HasOne<Person>().WithMany().HasForeignKey("KnowsId"),
            link => link.HasOne<Person>().WithMany().HasForeignKey("PersonId"),
            link => link.ToTable("Knows").HasKey("PersonId", "KnowsId"));
        people.HasIndex(person => new { person.Age, person.Name });
        people.HasIndex(person => person.City);
    }

    private void Execute(string sql, params object[] values)
    {
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        command.Parameters.AddRange(values.Select((value, index) => new SqliteParameter($"${index}", value)));
        command.ExecuteNonQuery();
    }
}
