using Idem.Engine.Expressions;
using static Idem.Engine.Tests.Expressions.Evaluator;

namespace Idem.Engine.Tests.Expressions;

public class DatatypeTests
{
    [Theory]
    [InlineData("1", "01")]
    [InlineData("1.0", "'1'^^xsd:int")]
    [InlineData("1.50", "+1.5")]
    [InlineData("1e0", "10e-1")]
    [InlineData("'NaN'^^xsd:float", "'NaN'^^xsd:float")]
    [InlineData("true", "'1'^^xsd:boolean")]
    [InlineData("'a'", "'a'^^xsd:NCName")]
    [InlineData("'a'@en", "'a@EN'^^rdf:PlainLiteral")]
    [InlineData("'ff'^^xsd:hexBinary", "'FF'^^xsd:hexBinary")]
    [InlineData("'2020-01-01T24:00:00.0+00:00'^^xsd:dateTime", "'2020-01-02T00:00:00Z'^^xsd:dateTimeStamp")]
    public void Forms_of_one_value_have_one_canonical_literal(string left, string right)
    {
        Datatypes.Canonical(LiteralOf(left)).ShouldBe(Datatypes.Canonical(LiteralOf(right)));
        Datatypes.AreDifferentValues(LiteralOf(left), LiteralOf(right)).ShouldBeFalse();
    }

    [Theory]
    [InlineData("11", "12", true)]
    [InlineData("1", "1e0", true)]
    [InlineData("1e0", "'1'^^xsd:float", true)]
    [InlineData("0e0", "-0e0", true)]
    [InlineData("false", "0", true)]
    [InlineData("'a'", "'a'@en", true)]
    [InlineData("'a'", "'a'^^xsd:anyURI", true)]
    [InlineData("'2020-01-01T01:00:00+01:00'^^xsd:dateTime", "'2020-01-01T00:00:00Z'^^xsd:dateTime", true)]
    [InlineData("'42'^^:T", "'22'^^:T", false)]
    [InlineData("'x'^^xsd:integer", "1", false)]
    public void Other_literals_stay_apart_but_only_known_values_differ(string left, string right, bool differ)
    {
        Datatypes.Canonical(LiteralOf(left)).ShouldNotBe(Datatypes.Canonical(LiteralOf(right)));
        Datatypes.AreDifferentValues(LiteralOf(left), LiteralOf(right)).ShouldBe(differ);
    }

    [Theory]
    [InlineData("xsd:byte", "127.0", true)]
    [InlineData("xsd:byte", "128", false)]
    [InlineData("xsd:integer", "1.5", false)]
    [InlineData("xsd:decimal", "'1'^^xsd:unsignedByte", true)]
    [InlineData("xsd:double", "1", false)]
    [InlineData("xsd:token", "'a b'", true)]
    [InlineData("xsd:token", "'a  b'", false)]
    [InlineData("xsd:NCName", "'a:b'", false)]
    [InlineData("xsd:string", "'a'@en", false)]
    [InlineData("rdf:PlainLiteral", "'a'@en", true)]
    [InlineData("xsd:dateTimeStamp", "'2020-01-01T00:00:00'^^xsd:dateTime", false)]
    [InlineData("rdf:XMLLiteral", "'<a/>'^^rdf:XMLLiteral", true)]
    [InlineData("rdfs:Literal", "'a'^^:T", true)]
    public void A_datatype_contains_values_whatever_type_they_are_written_in(string datatype, string value, bool contained)
    {
        Datatypes.IsSupported((Iri)TermOf(datatype)).ShouldBeTrue();
        Datatypes.Contains((Iri)TermOf(datatype), LiteralOf(value)).ShouldBe(contained);
    }

    [Theory]
    [InlineData("'abc'^^xsd:integer", true)]
    [InlineData("'-1'^^xsd:positiveInteger", true)]
    [InlineData("'2021-02-29T00:00:00'^^xsd:dateTime", true)]
    [InlineData("'F'^^xsd:hexBinary", true)]
    [InlineData("'<a>'^^rdf:XMLLiteral", true)]
    [InlineData("'1a'^^xsd:Name", true)]
    [InlineData("'1a'^^xsd:NMTOKEN", false)]
    [InlineData("'abc'^^:T", false)]
    public void Only_a_known_datatype_can_be_ill_typed(string literal, bool illTyped)
    {
        Datatypes.IsIllTyped(LiteralOf(literal)).ShouldBe(illTyped);
        if (illTyped)
            Datatypes.Canonical(LiteralOf(literal)).ShouldBe(LiteralOf(literal));
    }
}
