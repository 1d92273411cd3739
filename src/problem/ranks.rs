//! Which nodes of a matrix or a graph can reach which.

use super::limits::NONE;
use super::weights::{Form, Weights};

impl Weights {
    /// For each node, the rank of its strong component: no arc leads to a lower one (Gabow 2000).
    pub fn ranks(&self) -> Vec<u32> {
        let (mut ranks, mut entered) = (vec![NONE; self.size], vec![NONE; self.size]);
        let (mut unranked, mut boundaries, mut rank) = (Vec::new(), Vec::new(), self.size as u32);
        for root in 0..self.size as u32 {
            let mut path = Vec::from_iter((entered[root as usize] == NONE).then_some((root, 0)));
            while let Some((node, tried)) = path.last_mut() {
                let node = *node;
                if entered[node as usize] == NONE {
                    entered[node as usize] = unranked.len() as u32;
                    boundaries.push(unranked.len() as u32);
                    unranked.push(node);
                }
                match self.next_head(node, tried) {
                    Some(head) if entered[head as usize] == NONE => path.push((head, 0)),
                    Some(head) if ranks[head as usize] == NONE => {
                        while boundaries.pop_if(|boundary| *boundary > entered[head as usize]).is_some() {}
                    }
                    Some(_) => {}
                    None => {
                        path.pop();
                        if let Some(first) = boundaries.pop_if(|boundary| *boundary == entered[node as usize]) {
                            rank -= 1;
                            unranked.drain(first as usize..).for_each(|member| ranks[member as usize] = rank);
                        }
                    }
                }
            }
        }
        ranks
    }

    /// Where the next arc out of `node` leads, after the places in its list that were `tried`.
    fn next_head(&self, node: u32, tried: &mut usize) -> Option<u32> {
        let (place, head) = match &self.form {
            Form::Edges(graph, _) | Form::Unweighted(graph) => (*tried, *graph.neighbours(node).get(*tried)?),
            _ => (*tried..self.size).find(|&head| self.get(node as usize, head).is_some()).map(|b| (b, b as u32))?,
        };
        *tried = place + 1;
        Some(head)
    }
}
