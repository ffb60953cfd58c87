"""How each rule of docs/mathematics.md is bent so that it prunes too much.

For each file of the library: the mutant's name, which starts with its rule's number; source text with the expression
to bend between « and »; and what replaces that.
"""

BENDS: dict[str, list[tuple[str, str, str]]] = {
    "descent/forms/flats.rs": [
        ("1a", "if «!is_line» {", "obstruction.is_some() && !is_line"),
    ],
    "descent/step.rs": [
        ("2a", "«search.search_signs()»;", "if node.bound > 2 { search.search_signs() }"),
    ],
    "descent/children.rs": [
        ("3a", "bound: «p.into()», power, isolated", "u64::from(p - 1).max(2)"),
        ("4a", "primes::between(0, «p - 1»)", "p.saturating_sub(3)"),
        ("5a", "if «is_flat» { count }", "false"),
        (
            "23a",
            "«self.plan_form(system, node, p, form, None) == p» && p > 2",
            "self.plan_form(system, node, p, form, None) > 0",
        ),
        ("23b", "while «power > 0» &&", "power > 1"),
        ("28a", "Scope { bound, power: 0, isolated: «None», origin: Origin::Other }; let probe", "Some(system.rank())"),
    ],
    "descent/node/tidy.rs": [
        ("5b", "«span.rank() < least_rank»", "span.rank() < least_rank || least_rank > 0 && !span.is_full()"),
        ("5c", "self.kept.count() < «least_rank»", "least_rank + 1"),
        (
            "7a",
            "«self.row[self.open.width].is_odd()»",
            "self.row[self.open.width].is_odd() || self.binomials.rank() > 2",
        ),
        ("11a", "«key(*a) == key(*b)»", "key(*a).1 == key(*b).1"),
    ],
    "descent/node/weights.rs": [
        ("8a", "return if «largest == rest»", "largest == rest && coefficients.len() == 2"),
        ("8b", "«largest >= rest»", "largest.plus(&Z::ONE) >= rest"),
        ("9a", "«all == all_but_one»", "all_but_one.is_one()"),
        ("10a", "if «dyadic» &&", "true"),
    ],
    "descent/forms/classes.rs": [
        ("12a", "«self.largest > self.total.minus(&self.largest)»", "self.largest >= self.total.minus(&self.largest)"),
        ("12b", "«!obstruction.by_parity || class.odd > 0»", "class.odd > 0"),
        ("13a", "filter(|class| «class.odd > 0»).count()", "class.odd == 1"),
        ("16a", "(«Some(i) == label(first) || Some(j) == label(first)»)", "true"),
    ],
    "descent/forms/modular.rs": [
        ("6a", "(0..«rows.len()»).step_by(self.length)", "rows.len().min(self.length)"),
        ("12c", "if «obstruction.count < p» => return", "obstruction.count <= p"),
        ("15a", "split && «!self.is_free»", "!self.is_free && p != 2"),
        ("15b", "if «self.is_free» {", "true"),
        ("20a", "«p == 2 || obstruction.count < p»", "p == 2 || obstruction.count <= p"),
        ("20b", "«count >= u64::from(p)»", "count > u64::from(p)"),
    ],
    "descent/forms/dominance.rs": [
        ("50a", "Choice::Gap(_, 0) => «return false»,", "()"),
        ("50b", "return «gap.is_some_and(|gap| gap < own)»", "gap.is_none_or(|gap| gap < own)"),
        ("50c", "Some(gap) if «gap == own» =>", "gap >= own"),
    ],
    "descent/forms/search.rs": [
        ("18a", "self.searched.truncate(«searched»)", "usize::MAX"),
    ],
    "descent/forms/lines.rs": [
        ("12d", ".count() == «1»;", "2"),
        ("19c", "most_terms.min(«above as usize»)", "above as usize + 4"),
        ("19d", "«row[..term].iter()».chain(", "row[term.min(1)..term].iter()"),
    ],
    "descent/node/term_maps.rs": [
        ("50d", "as u32, «is_reversed»);", "false"),
    ],
    "descent/forms/masks.rs": [
        ("21a", "«once != all && once != twice»", "once != twice"),
        ("21f", "sum::<u32>() < «p»", "p + 1"),
        ("21g", "if «(once[t] == all) | (once[t] == twice[t])» {", "once[t] == all"),
        ("21b", "turn &= «odd_once == all || odd_once == odd_twice»", "odd_once == odd_twice"),
        ("21c", "«p != 2 || odd_sum == 0»", "odd_sum == 0"),
        ("21d", "«odd_sum == 0 || odd_sum == all»", "odd_sum == 0"),
        ("21e", "if «p <= 3» {", "true"),
    ],
    "descent/forms/spaces.rs": [
        ("14a", "«u64::from(p) <= self.bound»", "u64::from(p) < self.bound"),
        ("14b", "else { «limit» }) {", "limit - 1"),
        ("14c", "«small <= above»", "small <= 2 * above"),
        ("14d", "«obstruction.is_none() && !modulus.is_zero()»", "false"),
        ("14e", "if «self.claim(p, above)» { self.search_prime", "false"),
        ("14f", "= «self.live_part(modulus, above)» {", "None::<Z>"),
        ("15c", "&& «self.is_free»", "true"),
        (
            "17a",
            "Entry::Vacant(place) => «place.insert(*pair) == pair»",
            "slope(values, *place.insert(*pair)) % 5 != 1",
        ),
    ],
    "descent/forms/products.rs": [
        ("19a", ".part_prime_to(&primorial(0, «above»))", "4 * above"),
        ("19b", "rests[«k / 2»]", "0"),
        ("19e", "gcds(&primorial(0, «above»), numbers)", "4 * above"),
    ],
    "descent/forms/signs.rs": [
        ("22a", "«known.magnitude() <= open»", "known.magnitude() < open || open.is_zero() && known.is_zero()"),
    ],
    "descent/shortcuts/branches.rs": [
        ("24a", "Some(«[0, 1]».map", "[0, 0]"),
        ("26a", ".chain(«quotient»)", "None"),
        ("34a", "«node.stabiliser.repeats(&binomials, &kept)»", "Some((kept[0].0, node.stabiliser.numbers[0]))"),
    ],
    "descent/shortcuts/short.rs": [
        ("25a", "«u64::from(orbit.prime) <= bound»", "u64::from(orbit.prime) < bound"),
        ("25b", "«row[..rank].iter().all(Z::is_zero)» { return None", "row[rank].is_odd()"),
        (
            "25c",
            "«!row[lattice.width()].is_odd()»",
            "!row[lattice.width()].is_odd() && lattice.rank() < lattice.width()",
        ),
        ("25d", "«!sign.is_odd()» &&", "true"),
    ],
    "descent/shortcuts/dense.rs": [
        ("27a", "totient(m) < «f[0].len() as u32»", "f[0].len() as u32 - 1"),
        ("27b", "(«6 * length as u32», ", "4 * length as u32"),
        ("27d", "horner(value, «1 << DIGIT_BITS», digit)", "1 << 28"),
    ],
    "descent/shortcuts/fields.rs": [
        ("27c", "«prime_factors(m).all(|p| power(root, m / p) != 1)»", "true"),
    ],
    "descent/shortcuts/resultants.rs": [
        ("45a", "«f[1] * g[0]»", "0"),
        ("45b", "«[2, 1, 3, 4, 6, 5, 7]».map", "[2, 1, 3, 4, 6, 5, 5]"),
        ("45c", "«f.len() == 1»", "f.len() <= 2"),
        ("45d", "«self == Orders::All» ||", "self == Orders::All && m % 2 == 1"),
        ("45e", "[«m as usize % 4»]", "m as usize % 2"),
    ],
    "descent/shortcuts/elimination.rs": [
        ("49a", "(0..=«i.min(n - 1 - j)»).map", "0"),
        ("49b", "(f.degrees[j] + g.degrees[j]) + «1»);", "2 * j"),
    ],
    "descent/substitution.rs": [
        ("48a", "own.conjugates_modulo(«own.order().gcd(order)»,", "Int::ONE"),
        ("48b", "filter(|&i| «!lattice.pivot(i).is_one()»)", "!lattice.pivot(i).is_one() && i > 0"),
        ("48c", "«other.contains(part)»", "part.widened_to(other.lattice()).is_some()"),
    ],
    "descent/grid.rs": [
        ("43a", "x * x + y * y <= «*limit»", "*limit * 0.99"),
        ("43b", "|earlier| «path[earlier]»", "path[earlier] + self.levels[earlier].stride"),
    ],
    "descent/sums/parts.rs": [
        ("44a", "{ «terms / p as usize» };", "1"),
        ("44b", "«usize::from(j < place)»", "1"),
        ("44c", "«partial != value»", "true"),
    ],
    "descent/sums/entries.rs": [
        ("44d", "Int::from(«self.parts.roots.normal_form(part).1»)", "1"),
    ],
    "descent/forbidden.rs": [
        ("46a", "«generators.iter()».map(image)", "generators[..0].iter()"),
        (
            "46b",
            "coset.angle_of(exponents) == «Some(if *is_minus { Rational::HALF } else { Rational::ZERO })»",
            "Some(Rational::ZERO)",
        ),
    ],
    "region/periods.rs": [
        ("46c", "if «value < low»", "value <= low"),
    ],
    "descent/shortcuts/coordinates.rs": [
        ("29a", "chain([«old[rank].clone()»])", "Z::ZERO"),
    ],
    "descent/blocks.rs": [
        ("30a", "«unknowns.iter().any(|&j| varies[j])»", "unknowns.iter().all(|&j| varies[j])"),
        ("32a", "own.chain(«self.inherited.iter()».cloned())", "self.inherited[..0].iter()"),
    ],
    "closure/intersection.rs": [
        ("30b", "(«left.order().gcd(right.order())», key.order())", "key.order().clone()"),
    ],
    "descent/subsystems.rs": [
        ("51a", "if «row[rank].is_odd()» { 1 }", "false"),
    ],
    "descent/schedule/subsystems.rs": [
        ("51b", "node.isolated && «are_independent» }", "true"),
        ("51c", "isolated: «node.isolated» &&", "true"),
        ("51d", "let key = (subsystem.system.clone(), «extent»,", "Extent::ALL"),
    ],
    "descent/node/lifting.rs": [
        ("52a", "«prime.value(form, &u)»", "1"),
        ("52b", "|multiples| «multiples[basis.rank()]»", "multiples[multiples.len() - 1]"),
        ("52c", "let is_known = «rows.first() == Some(&1)»;", "true"),
    ],
    "descent/field.rs": [
        ("31a", "«n.residue(p) == 0» &&", "n.residue(p) == 0 || p == 3"),
        ("31b", "coset.conjugates_modulo(«n.gcd(order)»,", "d.clone()"),
    ],
    "descent/gauss.rs": [
        ("42a", "«&size * &size < Int::from(p) * &content * &content»", "true"),
        ("42b", "«p % 4 == 1»", "p % 4 == 3"),
    ],
    "descent/node/stabiliser.rs": [
        (
            "32b",
            "«self.compare(rows, prime, form, |_, _| true).is_lt()»",
            "self.compare(rows, prime, form, |_, _| true).is_le()",
        ),
        (
            "32c",
            "«forms.clone().all(|form| form[i] == 0 && prime.value(form, row) == 0)»",
            "forms.clone().all(|form| form[i] == 0)",
        ),
        ("32d", "«moved < span»", "moved <= span"),
        ("33a", "self.filtered(|_, rows| «self.compare(rows, prime, form, |_, _| true).is_eq()»)", "true"),
        ("33b", "«(image[self.rank] ^ binomial[self.rank]) & 1 == 0»", "true"),
    ],
    "descent/schedule/unit.rs": [
        ("33c", "«keeps(number, rows)»", "true"),
    ],
    "closure/union.rs": [
        ("35a", "«parallel.orbits.contains(&ByAngles(widened.into_canonical(&self.field)))»", "true"),
    ],
    "symmetry/representatives.rs": [
        ("47a", "interrupt::check().map(|()| «images.concat()»)", "images[0].clone()"),
        (
            "36a",
            "«partitions.holding(terms, coset).is_some()»",
            "partitions.holding(terms, coset).is_some() || maximal.len() > 1",
        ),
    ],
    "torus/vanishing.rs": [
        ("37a", "primes::up_to(«sum.len()»)", "sum.len().saturating_sub(1)"),
    ],
    "answer/exclusions.rs": [
        ("38a", "else { «rest» })", "Vec::new()"),
    ],
    "region/lift.rs": [
        ("39a", "strict: «upper.strict || lower.strict»", "true"),
    ],
    "region/pieces.rs": [
        ("39b", "«!wider.iter().any(holds)»", "!wider.iter().any(holds) && wider.is_empty()"),
    ],
    "answer/parametric.rs": [
        ("40a", "«y.denominator().divides(order)»", "y.denominator() == order"),
    ],
    "answer/multiplicities.rs": [
        ("41a", "if «!coset.lattice().is_full()» {", "false"),
    ],
    "descent/rationals.rs": [
        ("53a", "vec![«vanishing», node]", "node.clone()"),
        ("53b", "Vec::from_iter(«[0, 1]».into_iter().filter_map(with_sign))", "[0, 0]"),
        ("53c", "«vec![Int::TWO; equation.len()]»", "vec![Int::ONE; equation.len()]"),
    ],
    "answer/rationals.rs": [
        ("54a", "for (part, values) in «parts.iter()».zip(values)", "parts[..parts.len().min(4)].iter()"),
        (
            "54b",
            "«statement.admitted_values(&piece.hull().coset(&region.turn))?.contains(&values)»",
            "piece.dimension == 0",
        ),
    ],
    "answer/cases.rs": [
        ("55a", "(«zeros.pivot(length - 1) == order»)", "zeros.pivot(length - 1) == order && order.is_odd()"),
        ("55b", "«coset.part_of_order_dividing(&Int::ONE)»", "coset.part_of_order_dividing(&Int::TWO)"),
    ],
    "answer/integers.rs": [
        ("56a", "«Rational::new(count, 1)».over(&least)", "Rational::ONE"),
    ],
    "answer/count/cells.rs": [
        ("57a", "«&parts[..k]»", "&parts[..0]"),
    ],
    "answer/count/polygon.rs": [
        ("57b", "«period.lcm(&denominator(&vertex))»", "period.lcm(&denominator(&vertex[..1]))"),
    ],
}
