//! Lists small, meaningful computations for templates to use, each with the names that a person would give it. A
//! computation is a list of `field=hole`, with holes as in `template.rs`. All computations of one kind have the same
//! fields and the same type, so any of them fits a template that asks for that kind.

#[rustfmt::skip]
pub const COMPUTATIONS: &[(&str, &[&str])] = &[
    // Functions from a number `x` to a number. They have no units, so they can be composed. `a` is an argument.
    ("step", &[
        "name=double; x=n|x|k; a=2..12; body=(* @x 2)|(+ @x @x)|(* 2 @x)",
        "name=triple; x=n|x|k; a=2..9; body=(* 3 @x)|(* @x 3)",
        "name=square|sq; x=n|x|k; a=2..7; body=(* @x @x)",
        "name=succ|inc; x=n|x|i; a=2..19; body=(+ @x 1)",
        "name=pred|dec; x=n|x|i; a=4..20; body=(- @x 1)",
        "k=2..9; name=add@k|plus@k; x=n|x|y; a=1..15; body=(+ @x @k)",
        "k=4..9; name=times@k; x=n|x|y; a=2..6; body=(* @x @k)|(* @k @x)",
        "k=2..5; name=minus@k; x=n|x|y; a=11..25; body=(- @x @k)",
        "name=half|halve; x=n|x; a=12|16|20|24|28|32|36|40; body=(/ @x 2)",
        "name=nthOdd; x=n|i|k; a=2..9; body=(- (* 2 @x) 1)",
        "name=timesNext; x=n|k; a=2..6; body=(* @x (+ @x 1))",
    ]),
    // Functions from one quantity `x` to another, which is called `result`.
    ("unary", &[
        "name=perimeter; x=side|edge; result=fence|border; a=3..15; body=(* 4 @x)",
        "name=squareArea; x=side|edge; result=tiles|floor; a=3..12; body=(* @x @x)",
        "name=volume; x=side|edge; result=litres|space; a=2..6; body=(* @x (* @x @x))",
        "name=toMinutes; x=hours; result=minutes; a=2..9; body=(* @x 60)",
        "name=toDays; x=weeks; result=days; a=2..12; body=(* @x 7)|(* 7 @x)",
        "name=toInches; x=feet; result=inches; a=2..9; body=(* @x 12)",
        "name=withTax; x=price|net; result=gross|due; a=20|30|40|50|60|70|80|90|120; body=(+ @x (/ @x 10))",
        "name=discounted|onSale; x=price|cost; result=offer|due; a=15..60; body=(- @x @{3..9})",
        "name=fare|taxiFare; x=km|miles; result=due|bill; a=2..12; body=(+ @{3..6} (* @{2..4} @x))",
        "name=wage|pay; x=hours|shifts; result=earned|income; a=3..9; body=(* @x @{11..15})",
        "name=seatsLeft; x=sold|booked; result=free|spare; a=11..39; body=(- @{40|50|60|80} @x)",
        "name=fahrenheit; x=celsius; result=degrees; a=5|10|15|20|25|30|35; body=(+ (/ (* @x 9) 5) 32)",
        "name=handshakes; x=people|guests; result=greetings; a=3..9; body=(/ (* @x (- @x 1)) 2)",
    ]),
    // Functions of two quantities, `x` and `y`, with arguments `a` and `b`. `partly` names the function applied to `x`.
    ("binary", &[
        "name=area; partly=withWidth; x=width; y=height|depth; a=2..12; b=3..9; body=(* @x @y)",
        "name=border; partly=withLength; x=length; y=breadth; a=4..12; b=2..7; body=(* 2 (+ @x @y))",
        "name=cost|total; partly=atPrice; x=price; y=count|items; a=3..15; b=2..6; body=(* @x @y)",
        "name=change; partly=fromPaid; x=paid; y=owed; a=20|30|50; b=6..19; body=(- @x @y)",
        "name=average|mean; partly=withFirst; x=first; y=second; a=4|8|12|16|20; b=6|10|14|18; body=(/ (+ @x @y) 2)",
        "name=distance; partly=atSpeed; x=speed; y=time; a=30|40|50|60|70|80; b=2..6; body=(* @x @y)",
        "name=points; partly=afterWins; x=wins; y=draws; a=2..9; b=1..7; body=(+ (* 3 @x) @y)",
        "name=profit; partly=fromSales; x=sales; y=costs; a=50..99; b=11..45; body=(- @x @y)",
        "name=duration; partly=sinceStart; x=start; y=finish; a=6..11; b=13..22; body=(- @y @x)",
        "name=mark; partly=afterExam; x=exam; y=coursework; a=35..60; b=15..38; body=(+ @x @y)",
        "name=seconds; partly=afterMinutes; x=mins; y=secs; a=2..6; b=5..55; body=(+ (* @x 60) @y)",
        "name=wheels; partly=withCars; x=cars; y=bikes; a=2..8; b=2..9; body=(+ (* 4 @x) (* 2 @y))",
    ]),
    // Functions like those of "binary", whose `body` divides by `y`.
    ("ratio", &[
        "name=share; partly=among; x=sweets|coins; y=children|friends; a=12|24|36|48|60; b=2|3|4|6; body=(/ @x @y)",
        "name=pace; partly=over; x=metres; y=laps; a=120|240|360|600; b=2..6; body=(/ @x @y)",
        "name=perHead; partly=splitBy; x=bill; y=diners|guests; a=36|48|60|72|84; b=2|3|4|6; body=(/ @x @y)",
        "name=classSize; partly=into; x=pupils; y=rooms; a=60|72|84|96|120; b=2|3|4|6; body=(/ @x @y)",
    ]),
    // Functions from a number `x` to `yes` or `no`, depending on a `test`.
    ("choice", &[
        "k=10|12|15|20; name=capped|atMost@k; x=n|value; a=4..29; test=(< @k @x); yes=@k; no=@x",
        "k=12|16|18; name=ticket|entryFee; x=age; a=5..40; test=(< @x @k); yes=3..6; no=8..14",
        "k=30|40|50; name=withPostage; x=order|basket; a=12..79; test=(< @x @k); yes=(+ @x @{3..7}); no=@x",
        "k=35|40; name=overtime; x=worked; a=28..52; test=(< @k @x); yes=(- @x @k); no=0",
        "k=5..12; name=gapTo@k; x=n|x; a=1..19; test=(< @x @k); yes=(- @k @x); no=(- @x @k)",
        "name=nextHour; x=hour; a=9..12; test=(= @x 12); yes=1; no=(+ @x 1)",
        "name=dieScore; x=roll; a=3..6; test=(= @x 6); yes=(* 2 @x); no=@x",
        "k=2..5; name=lateFee; x=daysLate; a=0..4; test=(= @x 0); yes=0; no=(+ @{5|10} (* @k @x))",
    ]),
    // Functions from a number `x` to a boolean, which selects `yes` or `no`. `flag` names the boolean.
    ("test", &[
        "name=isChild; flag=child; x=age; a=6..30; body=(< @x @{12|16|18}); yes=3..6; no=8..14",
        "name=isFreezing; flag=icy; x=degrees; a=0..5; body=(< @x 1); yes=20|30; no=50|60|70",
        "name=hasPassed; flag=passed; x=score; a=30..75; body=(< @{39|49|54} @x); yes=10|15|20; no=0",
        "name=isFull; flag=full; x=seated; a=6..8; body=(= @x 8); yes=0; no=1",
        "name=isHeavy; flag=heavy; x=kilos; a=12..35; body=(< @{20|23} @x); yes=30|40|50; no=10|15",
    ]),
    // Folds that combine `term`, for each `x` from 1 up, by `op`, starting from `unit`. `acc` names the result so far.
    ("series", &[
        "name=fact|factorial; x=n|k|i; acc=product; unit=1; op=*; term=@x",
        "name=sumTo|triangle; x=n|k|i; acc=sum|total; unit=0; op=+; term=@x",
        "name=sumOfSquares|pyramid; x=n|k|i; acc=sum|total; unit=0; op=+; term=(* @x @x)",
        "name=sumOfEvens; x=n|k|i; acc=sum|total; unit=0; op=+; term=(* 2 @x)",
        "name=sumOfOdds; x=n|k|i; acc=sum|total; unit=0; op=+; term=(- (* 2 @x) 1)",
        "k=3..9; name=sumOfMultiples; x=n|k|i; acc=sum|total; unit=0; op=+; term=(* @k @x)",
    ]),
    // Loops that start from `unit`, and apply `op` with the operand `by`, `x` times.
    ("growth", &[
        "by=2..5; name=powerOf@by; x=n|k|exponent; acc=power; unit=1; op=*",
        "by=2; name=population|colony; x=hours|days; acc=cells; unit=3..9; op=*",
        "by=5|10|15|20|25; name=savings; x=weeks|months; acc=saved|balance; unit=10|20|30|50; op=+",
        "by=2..9; name=treeHeight; x=years; acc=tall; unit=10..30; op=+",
        "by=3; name=matchsticks; x=squares; acc=sticks; unit=1; op=+",
    ]),
];
