//! The circuit search through the library.

use hamtour::{Family, Method, Options, Problem, Status, Stop, solve};

use crate::support::generated;

fn petersen(n: usize) -> Problem {
    let edges: Vec<_> = (0..n).flat_map(|i| [(i, (i + 1) % n), (i, n + i), (n + i, n + (i + 2) % n)]).collect();
    Problem::from_edges(2 * n, &edges).unwrap()
}

#[test]
fn example_1_5_of_the_paper() {
    let lists: [&[usize]; 25] = [
        &[7, 20, 4, 9],
        &[22, 20, 12],
        &[24, 16, 10, 17, 14, 21],
        &[13, 19, 6, 1],
        &[18, 8, 13, 16, 24],
        &[4, 9],
        &[13, 1, 25, 17],
        &[5, 17, 16, 18],
        &[22, 1, 6],
        &[25, 23, 15, 3],
        &[16, 14, 12],
        &[11, 2],
        &[4, 7, 18, 5],
        &[19, 18, 11, 3],
        &[10, 21],
        &[3, 11, 8, 5],
        &[8, 25, 7, 22, 3],
        &[14, 5, 8, 13],
        &[23, 14, 4],
        &[1, 23, 2, 24],
        &[15, 3, 24],
        &[2, 9, 17],
        &[20, 19, 10],
        &[21, 3, 20, 5],
        &[17, 10, 7],
    ];
    let edges: Vec<_> = (0..25).flat_map(|a| lists[a].iter().map(move |b| (a, b - 1))).collect();
    let problem = Problem::from_edges(25, &edges).unwrap();
    let printed = [1, 9, 6, 4, 13, 18, 8, 5, 16, 11, 12, 2, 22, 17, 3, 14, 19, 23, 20, 24, 21, 15, 10, 25, 7];
    assert!(problem.measure(&printed.map(|node| node - 1), false).is_ok());
    for method in [Method::Auto, Method::G, Method::GHeuristic, Method::GNoR] {
        let finds =
            |&seed: &u64| solve(&problem, &Options::new().method(method).seed(seed)).unwrap().status == Status::Circuit;
        assert!((1..=20).any(|seed| finds(&seed)), "{method:?}");
    }
}

#[test]
fn generalized_petersen_graphs_lack_a_circuit_just_when_n_is_5_mod_6() {
    for n in 5..=29 {
        for method in [Method::Auto, Method::Sat].into_iter().take(1 + usize::from(cfg!(feature = "sat"))) {
            let status = solve(&petersen(n), &Options::new().method(method)).unwrap().status;
            assert_eq!(status, if n % 6 == 5 { Status::None } else { Status::Circuit }, "{n}, {method:?}");
        }
    }
}

#[test]
fn quick_refutations_give_their_reason() {
    let clique = |nodes: [usize; 4]| (0..4).flat_map(move |a| (0..a).map(move |b| (nodes[a], nodes[b])));
    let cases: [(usize, Vec<_>, &str); 4] = [
        (41, (0..20).flat_map(|a| (20..41).map(move |b| (a, b))).collect(), "2-factor"),
        (7, clique([0, 1, 2, 3]).chain(clique([3, 4, 5, 6])).collect(), "node 4 is a cut vertex"),
        (8, clique([0, 1, 2, 3]).chain(clique([4, 5, 6, 7])).collect(), "node 5 cannot be reached from node 1"),
        (5, vec![(0, 2), (0, 3), (0, 4), (1, 2), (1, 3), (1, 4)], "forced"),
    ];
    for (size, edges, reason) in cases {
        let solution = solve(&Problem::from_edges(size, &edges).unwrap(), &Options::new()).unwrap();
        assert!(solution.reason.as_ref().unwrap().contains(reason), "{solution:?}");
    }
}

#[test]
fn a_method_that_cannot_prove_gives_up_with_suspects() {
    let solution = solve(&petersen(11), &Options::new().method(Method::G)).unwrap();
    assert_eq!((solution.status, solution.stop), (Status::Unknown, Stop::Converged));
    assert!(!solution.suspects.is_empty());
}

#[test]
fn random_graphs_fall_the_same_way_on_any_number_of_threads() {
    for &family in &Family::ALL[2..] {
        let problem = generated(family, 10_000, 1);
        let [one, three] = [1, 3].map(|threads| solve(&problem, &Options::new().threads(threads)).unwrap());
        assert_eq!((one.status, &one.tour), (Status::Circuit, &three.tour), "{family:?}");
    }
    let [one, three] = [1, 3].map(|threads| solve(&petersen(603), &Options::new().threads(threads)).unwrap().tour);
    assert!(one.is_some() && one == three);
}

#[test]
fn families_have_their_degrees() {
    let degrees = |family: Family, inward: bool| -> Vec<usize> {
        let problem = generated(family, 200, 5);
        (0..200)
            .map(|a| (0..200).filter_map(|b| if inward { problem.weight(b, a) } else { problem.weight(a, b) }).count())
            .collect()
    };
    let least = |family| [false, true].into_iter().flat_map(|inward| degrees(family, inward)).min().unwrap();
    assert_eq!(degrees(Family::Cubic, false), [3; 200]);
    assert_eq!(
        [Family::HittingTime, Family::ThreeOut, Family::HittingTimeDirected, Family::TwoInTwoOut].map(least),
        [2, 3, 1, 2]
    );
    assert!(Family::Cubic.write(7, 1, std::io::sink()).is_err());
}
