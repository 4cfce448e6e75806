unit Boxes;

{$mode objfpc}{$H+}

interface

type
  TBox = class
  end;
  TBag = class
  end;

implementation

end.
