namespace Idem.Linq.Tests;

public class LubmTests
{
    private const string Ub = "http://www.lehigh.edu/~zhp2/2004/0401/univ-bench.owl#";
    private const string University0 = "http://www.University0.edu";
    private const string Department0 = "http://www.Department0.University0.edu";

    [SharedFact]
    public async Task The_fourteen_queries_give_the_published_counts()
    {
        await using var graph = new KnowledgeGraph();
        await graph.LoadAsync(Shared.PathOf("data/lubm/univ-bench.ttl"));
        await graph.LoadAsync(Shared.PathOf("data/lubm/lubm_1.nt.gz"));
        var (students, departments) = (graph.Query<Student>(), graph.Query<Department>());
        IQueryable<object>[] queries =
        [
            graph.Query<GraduateStudent>().Where(x => x.Courses.Any(c => c.Id == Department0 + "/GraduateCourse0")),
            from x in graph.Query<GraduateStudent>()
            from y in graph.Query<University>()
            from z in departments
            where x.MemberOf.Contains(z) && z.PartOf.Contains(y) && x.FirstDegreeFrom == y
            select new { x, y, z },
            graph.Query<Publication>().Where(x => x.Authors.Any(a => a.Id == Department0 + "/AssistantProfessor0")),
            graph.Query<Professor>().Where(x => x.WorksFor.Any(d => d.Id == Department0))
                .Select(x => new { x.Id, x.Name, x.Email, x.Telephone }),
            graph.Query<Person>().Where(x => x.MemberOf.Any(d => d.Id == Department0)),
            students,
            from x in students
            from y in x.Courses
            where y.Teachers.Any(t => t.Id == Department0 + "/AssociateProfessor0")
            select new { x, y },
            from x in students
            from y in x.MemberOf.OfType<Department>()
            where y.PartOf.Any(u => u.Id == University0) && x.Email != null
            select new { x.Id, y, x.Email },
            from x in students
            join y in graph.Query<Faculty>() on x.Advisor equals y
            from z in y.Teaches
            where x.Courses.Contains(z)
            select new { x, y, z },
            students.Where(x => x.Courses.Any(c => c.Id == Department0 + "/GraduateCourse0")),
            graph.Query<ResearchGroup>().Where(x => x.PartOf.Any(u => u.Id == University0)),
            from x in graph.Query<Chair>()
            from y in departments
            where x.WorksFor.Contains(y) && y.PartOf.Any(u => u.Id == University0)
            select new { x, y },
            graph.Query<University>().Where(u => u.Id == University0).SelectMany(u => u.Alumni),
            graph.Query<UndergraduateStudent>(),
        ];

        int[] published = [4, 0, 6, 34, 719, 7790, 67, 7790, 208, 4, 224, 15, 1, 5916];
        queries.Select(query => query.Count()).ShouldBe(published);
        queries.Select(query => query.AsEnumerable().Count()).ShouldBe(published);
    }

    private abstract class Resource
    {
        [RdfId] public string Id { get; set; } = "";
        [RdfProperty(Ub + "name")] public string? Name { get; set; }
    }

    [RdfClass(Ub + "Person")]
    private class Person : Resource
    {
        [RdfProperty(Ub + "emailAddress")] public string? Email { get; set; }
        [RdfProperty(Ub + "telephone")] public string? Telephone { get; set; }
        [RdfProperty(Ub + "memberOf")] public List<Organization> MemberOf { get; set; } = [];
        [RdfProperty(Ub + "worksFor")] public List<Organization> WorksFor { get; set; } = [];
        [RdfProperty(Ub + "undergraduateDegreeFrom")] public University? FirstDegreeFrom { get; set; }
    }

    [RdfClass(Ub + "Student")]
    private class Student : Person
    {
        [RdfProperty(Ub + "takesCourse")] public List<Course> Courses { get; set; } = [];
        [RdfProperty(Ub + "advisor")] public Faculty? Advisor { get; set; }
    }

    [RdfClass(Ub + "GraduateStudent")]
    private sealed class GraduateStudent : Student;

    [RdfClass(Ub + "UndergraduateStudent")]
    private sealed class UndergraduateStudent : Student;

    [RdfClass(Ub + "Faculty")]
    private class Faculty : Person
    {
        [RdfProperty(Ub + "teacherOf")] public List<Course> Teaches { get; set; } = [];
    }

    [RdfClass(Ub + "Professor")]
    private class Professor : Faculty;

    [RdfClass(Ub + "Chair")]
    private sealed class Chair : Professor;

    [RdfClass(Ub + "Organization")]
    private class Organization : Resource
    {
        [RdfProperty(Ub + "subOrganizationOf")] public List<Organization> PartOf { get; set; } = [];
    }

    [RdfClass(Ub + "University")]
    private sealed class University : Organization
    {
        [RdfProperty(Ub + "hasAlumnus")] public List<Person> Alumni { get; set; } = [];
    }

    [RdfClass(Ub + "Department")]
    private sealed class Department : Organization;

    [RdfClass(Ub + "ResearchGroup")]
    private sealed class ResearchGroup : Organization;

    [RdfClass(Ub + "Course")]
    private sealed class Course : Resource
    {
        [RdfProperty(Ub + "teacherOf", Inverse = true)] public List<Faculty> Teachers { get; set; } = [];
    }

    [RdfClass(Ub + "Publication")]
    private sealed class Publication : Resource
    {
        [RdfProperty(Ub + "publicationAuthor")] public List<Person> Authors { get; set; } = [];
    }
}
