unit Last;

{$mode objfpc}{$H+}

interface

const
  Nine = 9;

implementation

end.
