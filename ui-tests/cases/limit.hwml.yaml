# Each level holds the one before eight times.
l0: &l0 { a: 1, b: 1, c: 1, d: 1, e: 1, f: 1, g: 1, h: 1 }
l1: &l1 { a: *l0, b: *l0, c: *l0, d: *l0, e: *l0, f: *l0, g: *l0, h: *l0 }
l2: &l2 { a: *l1, b: *l1, c: *l1, d: *l1, e: *l1, f: *l1, g: *l1, h: *l1 }
l3: &l3 { a: *l2, b: *l2, c: *l2, d: *l2, e: *l2, f: *l2, g: *l2, h: *l2 }
l4: &l4 { a: *l3, b: *l3, c: *l3, d: *l3, e: *l3, f: *l3, g: *l3, h: *l3 }
l5: &l5 { a: *l4, b: *l4, c: *l4, d: *l4, e: *l4, f: *l4, g: *l4, h: *l4 }
l6: &l6 { a: *l5, b: *l5, c: *l5, d: *l5, e: *l5, f: *l5, g: *l5, h: *l5 }
